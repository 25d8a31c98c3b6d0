package dev.larchdb.jpa.internal.criteria;

import dev.larchdb.engine.jpql.internal.syntax.Statement;
import jakarta.persistence.criteria.CriteriaQuery;
import jakarta.persistence.criteria.Expression;
import jakarta.persistence.criteria.Order;
import jakarta.persistence.criteria.ParameterExpression;
import jakarta.persistence.criteria.Predicate;
import jakarta.persistence.criteria.Root;
import jakarta.persistence.criteria.Selection;
import jakarta.persistence.criteria.Subquery;
import jakarta.persistence.metamodel.EntityType;
import jakarta.persistence.metamodel.Metamodel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** A query. */
final class SelectCriteria<T> implements CriteriaQuery<T>, Selecting<T> {
    private final Class<T> resultType;
    private final Clauses clauses;
    private @Nullable Selection<?> selection;
    private List<SortOrder> order = List.of();

    SelectCriteria(Metamodel metamodel, Class<T> resultType) {
        this.resultType = resultType;
        this.clauses = new Clauses(metamodel);
    }

    @Override
    public Statement.Retrieval retrieval(Translation translation) {
        Statement.Select select = clauses.select(selection, translation);
        List<Statement.SortKey> keys = new ArrayList<>(order.size());
        order.forEach(each -> keys.add(each.key(translation)));
        return new Statement.Retrieval(Translation.AT, select, keys, null, null);
    }

    @Override
    public Class<?> rowType() {
        return resultType == Object.class && selection instanceof Compound<?> row && row.isRow()
                ? row.getJavaType()
                : resultType;
    }

    @Override
    public List<Selection<?>> selections() {
        return clauses.selected(selection);
    }

    @Override
    public CriteriaQuery<T> select(@Nullable Selection<? extends T> selected) {
        selection = selected == null ? null : Selected.own(Selected.class, selected);
        return this;
    }

    @Override
    @Deprecated
    public CriteriaQuery<T> multiselect(Selection<?>... selections) {
        return multiselect(Arrays.asList(selections));
    }

    @Override
    @Deprecated
    public CriteriaQuery<T> multiselect(List<Selection<?>> selections) {
        Compound<?> whole = resultType == Object.class
                ? new Compound<>(Object[].class, selections)
                : new Compound<>(resultType, selections);
        boolean alone = selections.size() == 1
                && ClassUtils.isAssignable(resultType, selections.get(0).getJavaType());
        selection = alone ? selections.get(0) : whole;
        return this;
    }

    @Override
    @SuppressWarnings("unchecked") // It was given as one of that type.
    public @Nullable Selection<T> getSelection() {
        return (Selection<T>) selection;
    }

    @Override
    public CriteriaQuery<T> orderBy(Order... keys) {
        return orderBy(Arrays.asList(keys));
    }

    @Override
    public CriteriaQuery<T> orderBy(List<Order> keys) {
        order = keys.stream().map(key -> Selected.own(SortOrder.class, key)).toList();
        return this;
    }

    @Override
    public List<Order> getOrderList() {
        return new ArrayList<>(order);
    }

    @Override
    public Set<ParameterExpression<?>> getParameters() {
        return clauses.roots().isEmpty() ? Set.of() : translate().parameters().keySet();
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
    public CriteriaQuery<T> where(@Nullable Expression<Boolean> condition) {
        clauses.where = CriteriaPredicate.ofClause(condition);
        return this;
    }

    @Override
    public CriteriaQuery<T> where(Predicate... conditions) {
        return where(CriteriaPredicate.ofClause(conditions));
    }

    @Override
    public CriteriaQuery<T> where(List<Predicate> conditions) {
        return where(CriteriaPredicate.ofClause(conditions));
    }

    @Override
    public CriteriaQuery<T> having(@Nullable Expression<Boolean> condition) {
        clauses.having = CriteriaPredicate.ofClause(condition);
        return this;
    }

    @Override
    public CriteriaQuery<T> having(Predicate... conditions) {
        return having(CriteriaPredicate.ofClause(conditions));
    }

    @Override
    public CriteriaQuery<T> having(List<Predicate> conditions) {
        return having(CriteriaPredicate.ofClause(conditions));
    }

    @Override
    public CriteriaQuery<T> groupBy(Expression<?>... keys) {
        return groupBy(Arrays.asList(keys));
    }

    @Override
    public CriteriaQuery<T> groupBy(List<Expression<?>> keys) {
        clauses.groupBy(keys);
        return this;
    }

    @Override
    public CriteriaQuery<T> distinct(boolean distinct) {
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
