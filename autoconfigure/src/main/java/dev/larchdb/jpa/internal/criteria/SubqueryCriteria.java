package dev.larchdb.jpa.internal.criteria;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import jakarta.persistence.criteria.AbstractQuery;
import jakarta.persistence.criteria.CollectionJoin;
import jakarta.persistence.criteria.CommonAbstractCriteria;
import jakarta.persistence.criteria.Expression;
import jakarta.persistence.criteria.Join;
import jakarta.persistence.criteria.ListJoin;
import jakarta.persistence.criteria.MapJoin;
import jakarta.persistence.criteria.ParameterExpression;
import jakarta.persistence.criteria.Predicate;
import jakarta.persistence.criteria.Root;
import jakarta.persistence.criteria.SetJoin;
import jakarta.persistence.criteria.Subquery;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.Metamodel;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A query within another. */
final class SubqueryCriteria<T> extends CriteriaExpression<T> implements Subquery<T>, CriteriaExpression.Rows {
    private final CommonAbstractCriteria parent;
    private final Class<T> resultType;
    private final Clauses clauses;
    private @Nullable Expression<T> selection;

    SubqueryCriteria(CommonAbstractCriteria parent, Metamodel metamodel, Class<T> resultType) {
        super(resultType);
        this.parent = parent;
        this.resultType = resultType;
        this.clauses = new Clauses(metamodel);
    }

    @Override
    public Statement.Retrieval retrieval(Translation translation) {
        return translation.nested(() ->
                new Statement.Retrieval(Translation.AT, clauses.select(selection, translation), List.of(), null, null));
    }

    @Override
    Node translate(Translation translation) {
        return new Node.Nested(Translation.AT, retrieval(translation));
    }

    @Override
    public Subquery<T> select(Expression<T> expression) {
        own(CriteriaExpression.class, expression);
        selection = expression;
        return this;
    }

    @Override
    public @Nullable Expression<T> getSelection() {
        return selection;
    }

    @Override
    public <Y> Root<Y> correlate(Root<Y> outer) {
        return clauses.correlate(outer);
    }

    @Override
    public <X, Y> Join<X, Y> correlate(Join<X, Y> outer) {
        return clauses.correlate(outer);
    }

    @Override
    public <X, Y> CollectionJoin<X, Y> correlate(CollectionJoin<X, Y> outer) {
        return clauses.correlate(outer);
    }

    @Override
    public <X, Y> SetJoin<X, Y> correlate(SetJoin<X, Y> outer) {
        return clauses.correlate(outer);
    }

    @Override
    public <X, Y> ListJoin<X, Y> correlate(ListJoin<X, Y> outer) {
        return clauses.correlate(outer);
    }

    @Override
    public <X, K, V> MapJoin<X, K, V> correlate(MapJoin<X, K, V> outer) {
        return clauses.correlate(outer);
    }

    @Override
    public Set<Join<?, ?>> getCorrelatedJoins() {
        return clauses.correlatedJoins();
    }

    @Override
    public AbstractQuery<?> getParent() {
        if (parent instanceof AbstractQuery<?> query) {
            return query;
        }
        throw new IllegalStateException("This is a subquery of an update or a delete. Use getContainingQuery().");
    }

    @Override
    public CommonAbstractCriteria getContainingQuery() {
        return parent;
    }

    @Override
    public Set<ParameterExpression<?>> getParameters() {
        return parent.getParameters();
    }

    @Override
    public <X> Root<X> from(Class<X> entity) {
        return clauses.from(entity);
    }

    @Override
    public <X> Root<X> from(EntityType<X> entity) {
        return from(entity.getJavaType());
    }

    @Override
    public Subquery<T> where(@Nullable Expression<Boolean> condition) {
        clauses.where = CriteriaPredicate.ofClause(condition);
        return this;
    }

    @Override
    public Subquery<T> where(Predicate... conditions) {
        return where(CriteriaPredicate.ofClause(conditions));
    }

    @Override
    public Subquery<T> where(List<Predicate> conditions) {
        return where(CriteriaPredicate.ofClause(conditions));
    }

    @Override
    public Subquery<T> having(@Nullable Expression<Boolean> condition) {
        clauses.having = CriteriaPredicate.ofClause(condition);
        return this;
    }

    @Override
    public Subquery<T> having(Predicate... conditions) {
        return having(CriteriaPredicate.ofClause(conditions));
    }

    @Override
    public Subquery<T> having(List<Predicate> conditions) {
        return having(CriteriaPredicate.ofClause(conditions));
    }

    @Override
    public Subquery<T> groupBy(Expression<?>... keys) {
        return groupBy(Arrays.asList(keys));
    }

    @Override
    public Subquery<T> groupBy(List<Expression<?>> keys) {
        clauses.groupBy(keys);
        return this;
    }

    @Override
    public Subquery<T> distinct(boolean distinct) {
        clauses.distinct = distinct;
        return this;
    }

    @Override
    public <U> Subquery<U> subquery(Class<U> type) {
        return new SubqueryCriteria<>(this, clauses.metamodel(), type);
    }

    @Override
    public <U> Subquery<U> subquery(EntityType<U> type) {
        return subquery(type.getJavaType());
    }

    @Override
    public Set<Root<?>> getRoots() {
        return clauses.roots();
    }

    @Override
    public @Nullable Predicate getRestriction() {
        return clauses.where;
    }

    @Override
    public List<Expression<?>> getGroupList() {
        return clauses.groups();
    }

    @Override
    public @Nullable Predicate getGroupRestriction() {
        return clauses.having;
    }

    @Override
    public boolean isDistinct() {
        return clauses.distinct;
    }

    @Override
    public Class<T> getResultType() {
        return resultType;
    }
}
