package dev.larchdb.jpa.internal.criteria;

import static dev.larchdb.jpa.internal.criteria.CriteriaPredicate.comparison;
import static dev.larchdb.jpa.internal.criteria.Translation.AT;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import jakarta.persistence.criteria.Expression;
import jakarta.persistence.criteria.Predicate;
import jakarta.persistence.criteria.Subquery;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The builder's predicates. */
abstract class PredicateBuilder extends TextBuilder {
    @Override
    public Predicate and(Expression<Boolean> x, Expression<Boolean> y) {
        return CriteriaPredicate.junction(Predicate.BooleanOperator.AND, Arrays.asList(x, y));
    }

    @Override
    public Predicate and(Predicate... parts) {
        return and(Arrays.asList(parts));
    }

    @Override
    public Predicate and(List<Predicate> parts) {
        return CriteriaPredicate.junction(Predicate.BooleanOperator.AND, parts);
    }

    @Override
    public Predicate or(Expression<Boolean> x, Expression<Boolean> y) {
        return CriteriaPredicate.junction(Predicate.BooleanOperator.OR, Arrays.asList(x, y));
    }

    @Override
    public Predicate or(Predicate... parts) {
        return or(Arrays.asList(parts));
    }

    @Override
    public Predicate or(List<Predicate> parts) {
        return CriteriaPredicate.junction(Predicate.BooleanOperator.OR, parts);
    }

    @Override
    public Predicate conjunction() {
        return and();
    }

    @Override
    public Predicate disjunction() {
        return or();
    }

    @Override
    public Predicate not(Expression<Boolean> x) {
        return isTrue(x).not();
    }

    @Override
    public Predicate isTrue(Expression<Boolean> x) {
        return CriteriaPredicate.holding(x);
    }

    @Override
    public Predicate isFalse(Expression<Boolean> x) {
        return not(x);
    }

    @Override
    public Predicate isNull(Expression<?> x) {
        return x.isNull();
    }

    @Override
    public Predicate isNotNull(Expression<?> x) {
        return x.isNotNull();
    }

    @Override
    public Predicate equal(Expression<?> x, Expression<?> y) {
        return comparison(Relop.EQUAL, x, y);
    }

    @Override
    public Predicate equal(Expression<?> x, @Nullable Object y) {
        return comparison(Relop.EQUAL, x, y);
    }

    @Override
    public Predicate notEqual(Expression<?> x, Expression<?> y) {
        return comparison(Relop.NOT_EQUAL, x, y);
    }

    @Override
    public Predicate notEqual(Expression<?> x, @Nullable Object y) {
        return comparison(Relop.NOT_EQUAL, x, y);
    }

    @Override
    public <Y extends Comparable<? super Y>> Predicate greaterThan(
            Expression<? extends Y> x, Expression<? extends Y> y) {
        return comparison(Relop.GREATER, x, y);
    }

    @Override
    public <Y extends Comparable<? super Y>> Predicate greaterThan(Expression<? extends Y> x, Y y) {
        return comparison(Relop.GREATER, x, y);
    }

    @Override
    public Predicate gt(Expression<? extends Number> x, Expression<? extends Number> y) {
        return comparison(Relop.GREATER, x, y);
    }

    @Override
    public Predicate gt(Expression<? extends Number> x, Number y) {
        return comparison(Relop.GREATER, x, y);
    }

    @Override
    public <Y extends Comparable<? super Y>> Predicate greaterThanOrEqualTo(
            Expression<? extends Y> x, Expression<? extends Y> y) {
        return comparison(Relop.AT_LEAST, x, y);
    }

    @Override
    public <Y extends Comparable<? super Y>> Predicate greaterThanOrEqualTo(Expression<? extends Y> x, Y y) {
        return comparison(Relop.AT_LEAST, x, y);
    }

    @Override
    public Predicate ge(Expression<? extends Number> x, Expression<? extends Number> y) {
        return comparison(Relop.AT_LEAST, x, y);
    }

    @Override
    public Predicate ge(Expression<? extends Number> x, Number y) {
        return comparison(Relop.AT_LEAST, x, y);
    }

    @Override
    public <Y extends Comparable<? super Y>> Predicate lessThan(Expression<? extends Y> x, Expression<? extends Y> y) {
        return comparison(Relop.LESS, x, y);
    }

    @Override
    public <Y extends Comparable<? super Y>> Predicate lessThan(Expression<? extends Y> x, Y y) {
        return comparison(Relop.LESS, x, y);
    }

    @Override
    public Predicate lt(Expression<? extends Number> x, Expression<? extends Number> y) {
        return comparison(Relop.LESS, x, y);
    }

    @Override
    public Predicate lt(Expression<? extends Number> x, Number y) {
        return comparison(Relop.LESS, x, y);
    }

    @Override
    public <Y extends Comparable<? super Y>> Predicate lessThanOrEqualTo(
            Expression<? extends Y> x, Expression<? extends Y> y) {
        return comparison(Relop.AT_MOST, x, y);
    }

    @Override
    public <Y extends Comparable<? super Y>> Predicate lessThanOrEqualTo(Expression<? extends Y> x, Y y) {
        return comparison(Relop.AT_MOST, x, y);
    }

    @Override
    public Predicate le(Expression<? extends Number> x, Expression<? extends Number> y) {
        return comparison(Relop.AT_MOST, x, y);
    }

    @Override
    public Predicate le(Expression<? extends Number> x, Number y) {
        return comparison(Relop.AT_MOST, x, y);
    }

    @Override
    public <Y extends Comparable<? super Y>> Predicate between(
            Expression<? extends Y> x, Expression<? extends Y> least, Expression<? extends Y> most) {
        return and(comparison(Relop.AT_LEAST, x, least), comparison(Relop.AT_MOST, x, most));
    }

    @Override
    public <Y extends Comparable<? super Y>> Predicate between(Expression<? extends Y> x, Y least, Y most) {
        return and(comparison(Relop.AT_LEAST, x, least), comparison(Relop.AT_MOST, x, most));
    }

    @Override
    public Predicate like(Expression<String> x, Expression<String> pattern) {
        return matching(x, pattern, null);
    }

    @Override
    public Predicate like(Expression<String> x, Expression<String> pattern, Expression<Character> escape) {
        return matching(x, pattern, CriteriaExpression.of(escape));
    }

    @Override
    public Predicate like(Expression<String> x, Expression<String> pattern, char escape) {
        return matching(x, pattern, CriteriaExpression.of(escape));
    }

    @Override
    public Predicate like(Expression<String> x, String pattern) {
        return matching(x, pattern, null);
    }

    @Override
    public Predicate like(Expression<String> x, String pattern, Expression<Character> escape) {
        return matching(x, pattern, CriteriaExpression.of(escape));
    }

    @Override
    public Predicate like(Expression<String> x, String pattern, char escape) {
        return matching(x, pattern, CriteriaExpression.of(escape));
    }

    @Override
    public Predicate notLike(Expression<String> x, Expression<String> pattern) {
        return like(x, pattern).not();
    }

    @Override
    public Predicate notLike(Expression<String> x, Expression<String> pattern, Expression<Character> escape) {
        return like(x, pattern, escape).not();
    }

    @Override
    public Predicate notLike(Expression<String> x, Expression<String> pattern, char escape) {
        return like(x, pattern, escape).not();
    }

    @Override
    public Predicate notLike(Expression<String> x, String pattern) {
        return like(x, pattern).not();
    }

    @Override
    public Predicate notLike(Expression<String> x, String pattern, Expression<Character> escape) {
        return like(x, pattern, escape).not();
    }

    @Override
    public Predicate notLike(Expression<String> x, String pattern, char escape) {
        return like(x, pattern, escape).not();
    }

    @Override
    public <C extends Collection<?>> Predicate isEmpty(Expression<C> collection) {
        CriteriaExpression<?> members = CriteriaExpression.of(collection);
        return members instanceof GivenValue
                ? equal(size(collection), 0)
                : new CriteriaPredicate(translation -> new Node.IsEmpty(AT, members.node(translation)));
    }

    @Override
    public <C extends Collection<?>> Predicate isNotEmpty(Expression<C> collection) {
        return isEmpty(collection).not();
    }

    @Override
    public <C extends Collection<?>> Expression<Integer> size(Expression<C> collection) {
        return collection instanceof GivenValue<?> given && given.value() instanceof Collection<?> all
                ? literal(all.size())
                : CriteriaExpression.call(Integer.class, "size", collection);
    }

    @Override
    public <C extends Collection<?>> Expression<Integer> size(C collection) {
        return literal(collection.size());
    }

    @Override
    public <E, C extends Collection<E>> Predicate isMember(Expression<E> element, Expression<C> collection) {
        return CriteriaExpression.of(element).in(List.of(collection));
    }

    @Override
    public <E, C extends Collection<E>> Predicate isNotMember(Expression<E> element, Expression<C> collection) {
        return isMember(element, collection).not();
    }

    @Override
    public <E, C extends Collection<E>> Predicate isMember(E element, Expression<C> collection) {
        return CriteriaExpression.of(element).in(List.of(collection));
    }

    @Override
    public <E, C extends Collection<E>> Predicate isNotMember(E element, Expression<C> collection) {
        return isMember(element, collection).not();
    }

    @Override
    public <T> In<T> in(Expression<? extends T> x) {
        return new InPredicate<>(CriteriaExpression.computed(x.getJavaType(), CriteriaExpression.of(x)::node));
    }

    @Override
    public Predicate exists(Subquery<?> subquery) {
        CriteriaExpression.Rows query = Selected.own(CriteriaExpression.Rows.class, subquery);
        return new CriteriaPredicate(translation -> new Node.Exists(AT, query.retrieval(translation)));
    }

    @Override
    public <Y> Expression<Y> all(Subquery<Y> subquery) {
        return new CriteriaPredicate.Quantifier<>(subquery, true);
    }

    @Override
    public <Y> Expression<Y> some(Subquery<Y> subquery) {
        return new CriteriaPredicate.Quantifier<>(subquery, false);
    }

    @Override
    public <Y> Expression<Y> any(Subquery<Y> subquery) {
        return new CriteriaPredicate.Quantifier<>(subquery, false);
    }

    private static Predicate matching(Expression<String> x, Object pattern, @Nullable CriteriaExpression<?> escape) {
        CriteriaExpression<?> text = CriteriaExpression.of(x);
        CriteriaExpression<?> sought = CriteriaExpression.of(pattern);
        return new CriteriaPredicate(translation -> new Node.Like(
                AT,
                text.node(translation),
                sought.node(translation),
                escape == null ? null : escape.node(translation),
                false));
    }
}
