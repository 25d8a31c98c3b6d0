package dev.larchdb.jpa.internal.criteria;

import static dev.larchdb.jpa.internal.criteria.Translation.AT;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import jakarta.persistence.criteria.CriteriaBuilder;
import jakarta.persistence.criteria.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An expression that takes one of several values, which a program adds one by one. */
abstract class Branches<R> extends CriteriaExpression<R> {
    private final List<CriteriaPredicate> conditions = new ArrayList<>();
    private final List<CriteriaExpression<?>> values = new ArrayList<>();
    private @Nullable CriteriaExpression<?> fallback;

    private Branches() {
        super(Object.class);
    }

    /** A {@code case} with a condition for each branch. */
    static final class Searched<R> extends Branches<R> implements CriteriaBuilder.Case<R> {
        @Override
        public CriteriaBuilder.Case<R> when(Expression<Boolean> condition, @Nullable R result) {
            branch(CriteriaPredicate.holding(condition), result);
            return this;
        }

        @Override
        public CriteriaBuilder.Case<R> when(Expression<Boolean> condition, Expression<? extends R> result) {
            branch(CriteriaPredicate.holding(condition), result);
            return this;
        }
    }

    /** A {@code case} that compares its subject with a value for each branch. */
    static final class Simple<C, R> extends Branches<R> implements CriteriaBuilder.SimpleCase<C, R> {
        private final Expression<C> subject;

        Simple(Expression<C> subject) {
            this.subject = subject;
        }

        @Override
        public Expression<C> getExpression() {
            return subject;
        }

        @Override
        public CriteriaBuilder.SimpleCase<C, R> when(C value, @Nullable R result) {
            return equalling(value, result);
        }

        @Override
        public CriteriaBuilder.SimpleCase<C, R> when(C value, Expression<? extends R> result) {
            return equalling(value, result);
        }

        @Override
        public CriteriaBuilder.SimpleCase<C, R> when(Expression<? extends C> value, @Nullable R result) {
            return equalling(value, result);
        }

        @Override
        public CriteriaBuilder.SimpleCase<C, R> when(Expression<? extends C> value, Expression<? extends R> result) {
            return equalling(value, result);
        }

        private Simple<C, R> equalling(@Nullable Object value, @Nullable Object result) {
            branch(CriteriaPredicate.comparison(Relop.EQUAL, subject, value), result);
            return this;
        }
    }

    /** A {@code coalesce}. */
    static final class FirstPresent<T> extends Branches<T> implements CriteriaBuilder.Coalesce<T> {
        @Override
        public CriteriaBuilder.Coalesce<T> value(@Nullable T value) {
            super.values.add(of(value));
            return this;
        }

        @Override
        public CriteriaBuilder.Coalesce<T> value(Expression<? extends T> value) {
            super.values.add(of(value));
            return this;
        }

        @Override
        Node translate(Translation translation) {
            return new Node.Call(AT, "coalesce", false, nodes(super.values, translation));
        }
    }

    final void branch(CriteriaPredicate condition, @Nullable Object result) {
        conditions.add(condition);
        values.add(of(result));
    }

    public Expression<R> otherwise(@Nullable R result) {
        fallback = of(result);
        return this;
    }

    public Expression<R> otherwise(Expression<? extends R> result) {
        fallback = of(result);
        return this;
    }

    @Override
    Node translate(Translation translation) {
        return new Node.Case(
                AT,
                nodes(conditions, translation),
                nodes(values, translation),
                fallback == null ? null : fallback.node(translation));
    }

    @Override
    @SuppressWarnings("unchecked") // Each value is an R.
    public Class<? extends R> getJavaType() {
        return (Class<? extends R>) Stream.concat(values.stream(), Stream.ofNullable(fallback))
                .<Class<?>>map(CriteriaExpression::getJavaType)
                .filter(type -> type != Object.class)
                .findFirst()
                .orElse(Object.class);
    }
}
