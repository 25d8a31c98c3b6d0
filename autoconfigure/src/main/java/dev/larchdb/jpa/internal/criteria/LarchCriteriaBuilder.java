package dev.larchdb.jpa.internal.criteria;

import dev.larchdb.engine.jpql.internal.syntax.Statement;
import jakarta.persistence.Tuple;
import jakarta.persistence.criteria.CollectionJoin;
import jakarta.persistence.criteria.CompoundSelection;
import jakarta.persistence.criteria.CriteriaDelete;
import jakarta.persistence.criteria.CriteriaQuery;
import jakarta.persistence.criteria.CriteriaSelect;
import jakarta.persistence.criteria.CriteriaUpdate;
import jakarta.persistence.criteria.Expression;
import jakarta.persistence.criteria.Join;
import jakarta.persistence.criteria.ListJoin;
import jakarta.persistence.criteria.MapJoin;
import jakarta.persistence.criteria.Nulls;
import jakarta.persistence.criteria.Order;
import jakarta.persistence.criteria.ParameterExpression;
import jakarta.persistence.criteria.Path;
import jakarta.persistence.criteria.Root;
import jakarta.persistence.criteria.Selection;
import jakarta.persistence.criteria.SetJoin;
import jakarta.persistence.metamodel.Metamodel;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Builds criteria queries over one metamodel. It holds nothing else, so all threads share one. */
public final class LarchCriteriaBuilder extends PredicateBuilder {
    private final Metamodel metamodel;

    public LarchCriteriaBuilder(Metamodel metamodel) {
        this.metamodel = metamodel;
    }

    @Override
    public CriteriaQuery<Object> createQuery() {
        return createQuery(Object.class);
    }

    @Override
    public <T> CriteriaQuery<T> createQuery(Class<T> resultType) {
        return new SelectCriteria<>(metamodel, resultType);
    }

    @Override
    public CriteriaQuery<Tuple> createTupleQuery() {
        return createQuery(Tuple.class);
    }

    @Override
    public <T> CriteriaUpdate<T> createCriteriaUpdate(Class<T> entity) {
        return new ChangeCriteria.Update<>(metamodel, entity);
    }

    @Override
    public <T> CriteriaDelete<T> createCriteriaDelete(Class<T> entity) {
        return new ChangeCriteria.Delete<>(metamodel, entity);
    }

    @Override
    public <Y> CompoundSelection<Y> construct(Class<Y> type, Selection<?>... arguments) {
        return new Compound<>(type, Arrays.asList(arguments));
    }

    @Override
    public CompoundSelection<Tuple> tuple(Selection<?>... items) {
        return tuple(Arrays.asList(items));
    }

    @Override
    public CompoundSelection<Tuple> tuple(List<Selection<?>> items) {
        return new Compound<>(Tuple.class, items);
    }

    @Override
    public CompoundSelection<Object[]> array(Selection<?>... items) {
        return array(Arrays.asList(items));
    }

    @Override
    public CompoundSelection<Object[]> array(List<Selection<?>> items) {
        return new Compound<>(Object[].class, items);
    }

    @Override
    public Order asc(Expression<?> x) {
        return asc(x, Nulls.NONE);
    }

    @Override
    public Order asc(Expression<?> x, Nulls nulls) {
        return new SortOrder(Selected.own(CriteriaExpression.class, x), true, nulls);
    }

    @Override
    public Order desc(Expression<?> x) {
        return desc(x, Nulls.NONE);
    }

    @Override
    public Order desc(Expression<?> x, Nulls nulls) {
        return new SortOrder(Selected.own(CriteriaExpression.class, x), false, nulls);
    }

    @Override
    public <T> Expression<T> literal(@Nullable T value) {
        return new GivenValue<>(value);
    }

    @Override
    public <T> Expression<T> nullLiteral(Class<T> type) {
        return CriteriaExpression.computed(type, translation -> Translation.literal(null));
    }

    @Override
    public <T> ParameterExpression<T> parameter(Class<T> type) {
        return new CriteriaParameter<>(type, null);
    }

    @Override
    public <T> ParameterExpression<T> parameter(Class<T> type, String name) {
        return new CriteriaParameter<>(type, name);
    }

    @Override
    public <V, M extends Map<?, V>> Expression<Collection<V>> values(M map) {
        return literal(map.values());
    }

    @Override
    public <K, M extends Map<K, ?>> Expression<Set<K>> keys(M map) {
        return literal(map.keySet());
    }

    @Override
    public <Y> Expression<Y> coalesce(Expression<? extends Y> x, Expression<? extends Y> y) {
        return this.<Y>coalesce().value(x).value(y);
    }

    @Override
    public <Y> Expression<Y> coalesce(Expression<? extends Y> x, Y y) {
        return this.<Y>coalesce().value(x).value(y);
    }

    @Override
    public <Y> Expression<Y> nullif(Expression<Y> x, Expression<?> y) {
        return CriteriaExpression.call(x.getJavaType(), "nullif", x, y);
    }

    @Override
    public <Y> Expression<Y> nullif(Expression<Y> x, Y y) {
        return CriteriaExpression.call(x.getJavaType(), "nullif", x, y);
    }

    @Override
    public <T> Coalesce<T> coalesce() {
        return new Branches.FirstPresent<>();
    }

    @Override
    public <C, R> SimpleCase<C, R> selectCase(Expression<? extends C> subject) {
        return new Branches.Simple<>(
                CriteriaExpression.computed(subject.getJavaType(), CriteriaExpression.of(subject)::node));
    }

    @Override
    public <R> Case<R> selectCase() {
        return new Branches.Searched<>();
    }

    @Override
    public <T> Expression<T> function(String name, Class<T> type, Expression<?>... arguments) {
        return CriteriaExpression.call(type, name.toLowerCase(Locale.ROOT), (Object[]) arguments)
                .convertedTo(type);
    }

    @Override
    public <X, T, V extends T> Join<X, V> treat(Join<X, T> path, Class<V> subtype) {
        return treated(path, subtype);
    }

    @Override
    public <X, T, E extends T> CollectionJoin<X, E> treat(CollectionJoin<X, T> path, Class<E> subtype) {
        return treated(path, subtype);
    }

    @Override
    public <X, T, E extends T> SetJoin<X, E> treat(SetJoin<X, T> path, Class<E> subtype) {
        return treated(path, subtype);
    }

    @Override
    public <X, T, E extends T> ListJoin<X, E> treat(ListJoin<X, T> path, Class<E> subtype) {
        return treated(path, subtype);
    }

    @Override
    public <X, K, T, V extends T> MapJoin<X, K, V> treat(MapJoin<X, K, T> path, Class<V> subtype) {
        return treated(path, subtype);
    }

    @Override
    public <X, T extends X> Path<T> treat(Path<X> path, Class<T> subtype) {
        return treated(path, subtype);
    }

    @Override
    public <X, T extends X> Root<T> treat(Root<X> path, Class<T> subtype) {
        return treated(path, subtype);
    }

    @Override
    public <T> CriteriaSelect<T> union(CriteriaSelect<? extends T> left, CriteriaSelect<? extends T> right) {
        return CombinedCriteria.of(Statement.SetOperator.UNION, false, left, right);
    }

    @Override
    public <T> CriteriaSelect<T> unionAll(CriteriaSelect<? extends T> left, CriteriaSelect<? extends T> right) {
        return CombinedCriteria.of(Statement.SetOperator.UNION, true, left, right);
    }

    @Override
    public <T> CriteriaSelect<T> intersect(CriteriaSelect<? super T> left, CriteriaSelect<? super T> right) {
        return CombinedCriteria.of(Statement.SetOperator.INTERSECT, false, left, right);
    }

    @Override
    public <T> CriteriaSelect<T> intersectAll(CriteriaSelect<? super T> left, CriteriaSelect<? super T> right) {
        return CombinedCriteria.of(Statement.SetOperator.INTERSECT, true, left, right);
    }

    @Override
    public <T> CriteriaSelect<T> except(CriteriaSelect<T> left, CriteriaSelect<?> right) {
        return CombinedCriteria.of(Statement.SetOperator.EXCEPT, false, left, right);
    }

    @Override
    public <T> CriteriaSelect<T> exceptAll(CriteriaSelect<T> left, CriteriaSelect<?> right) {
        return CombinedCriteria.of(Statement.SetOperator.EXCEPT, true, left, right);
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"}) // A treated path is of its original's kind.
    private <P extends Path<?>> P treated(Path<?> path, Class<?> subtype) {
        Navigable<?> original = Selected.own(Navigable.class, path);
        return (P) original.treatedAs(metamodel.entity(subtype));
    }
}
