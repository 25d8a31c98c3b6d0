package dev.larchdb.jpa.internal.criteria;

import static dev.larchdb.jpa.internal.criteria.CriteriaExpression.call;

import dev.larchdb.engine.jpql.internal.syntax.Node;
import jakarta.persistence.criteria.CriteriaBuilder;
import jakarta.persistence.criteria.Expression;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Set;

/** The builder's aggregates and arithmetic. */
abstract class NumberBuilder implements CriteriaBuilder {
    /** JPQL sums these in a wider type, and the signature of {@link #sum(Expression)} promises their own. */
    private static final Set<Class<?>> NARROW = Set.of(Byte.class, Short.class, Integer.class, Float.class);

    @Override
    public <N extends Number> Expression<Double> avg(Expression<N> x) {
        return call(Double.class, "avg", x);
    }

    @Override
    public <N extends Number> Expression<N> sum(Expression<N> x) {
        Class<? extends N> type = x.getJavaType();
        CriteriaExpression<N> sum = call(type, "sum", x);
        return NARROW.contains(type) ? CriteriaExpression.computed(type, sum.convertedTo(type)::node) : sum;
    }

    @Override
    public Expression<Long> sumAsLong(Expression<Integer> x) {
        return call(Long.class, "sum", x);
    }

    @Override
    public Expression<Double> sumAsDouble(Expression<Float> x) {
        return call(Double.class, "sum", x);
    }

    @Override
    public <N extends Number> Expression<N> max(Expression<N> x) {
        return call(x.getJavaType(), "max", x);
    }

    @Override
    public <N extends Number> Expression<N> min(Expression<N> x) {
        return call(x.getJavaType(), "min", x);
    }

    @Override
    public <X extends Comparable<? super X>> Expression<X> greatest(Expression<X> x) {
        return call(x.getJavaType(), "max", x);
    }

    @Override
    public <X extends Comparable<? super X>> Expression<X> least(Expression<X> x) {
        return call(x.getJavaType(), "min", x);
    }

    @Override
    public Expression<Long> count(Expression<?> x) {
        return call(Long.class, "count", x);
    }

    @Override
    public Expression<Long> countDistinct(Expression<?> x) {
        CriteriaExpression<?> counted = CriteriaExpression.of(x);
        return CriteriaExpression.computed(
                Long.class,
                translation -> new Node.Call(Translation.AT, "count", true, List.of(counted.node(translation))));
    }

    @Override
    public Expression<Integer> sign(Expression<? extends Number> x) {
        return call(Integer.class, "sign", x);
    }

    @Override
    public <N extends Number> Expression<N> neg(Expression<N> x) {
        return call(x.getJavaType(), "negate", x);
    }

    @Override
    public <N extends Number> Expression<N> abs(Expression<N> x) {
        return call(x.getJavaType(), "abs", x);
    }

    @Override
    public <N extends Number> Expression<N> ceiling(Expression<N> x) {
        return call(x.getJavaType(), "ceiling", x);
    }

    @Override
    public <N extends Number> Expression<N> floor(Expression<N> x) {
        return call(x.getJavaType(), "floor", x);
    }

    @Override
    public <N extends Number> Expression<N> sum(Expression<? extends N> x, Expression<? extends N> y) {
        return call(x.getJavaType(), "+", x, y);
    }

    @Override
    public <N extends Number> Expression<N> sum(Expression<? extends N> x, N y) {
        return call(x.getJavaType(), "+", x, y);
    }

    @Override
    public <N extends Number> Expression<N> sum(N x, Expression<? extends N> y) {
        return call(y.getJavaType(), "+", x, y);
    }

    @Override
    public <N extends Number> Expression<N> prod(Expression<? extends N> x, Expression<? extends N> y) {
        return call(x.getJavaType(), "*", x, y);
    }

    @Override
    public <N extends Number> Expression<N> prod(Expression<? extends N> x, N y) {
        return call(x.getJavaType(), "*", x, y);
    }

    @Override
    public <N extends Number> Expression<N> prod(N x, Expression<? extends N> y) {
        return call(y.getJavaType(), "*", x, y);
    }

    @Override
    public <N extends Number> Expression<N> diff(Expression<? extends N> x, Expression<? extends N> y) {
        return call(x.getJavaType(), "-", x, y);
    }

    @Override
    public <N extends Number> Expression<N> diff(Expression<? extends N> x, N y) {
        return call(x.getJavaType(), "-", x, y);
    }

    @Override
    public <N extends Number> Expression<N> diff(N x, Expression<? extends N> y) {
        return call(y.getJavaType(), "-", x, y);
    }

    @Override
    public Expression<Number> quot(Expression<? extends Number> x, Expression<? extends Number> y) {
        return call(Number.class, "/", x, y);
    }

    @Override
    public Expression<Number> quot(Expression<? extends Number> x, Number y) {
        return call(Number.class, "/", x, y);
    }

    @Override
    public Expression<Number> quot(Number x, Expression<? extends Number> y) {
        return call(Number.class, "/", x, y);
    }

    @Override
    public Expression<Integer> mod(Expression<Integer> x, Expression<Integer> y) {
        return call(Integer.class, "mod", x, y);
    }

    @Override
    public Expression<Integer> mod(Expression<Integer> x, Integer y) {
        return call(Integer.class, "mod", x, y);
    }

    @Override
    public Expression<Integer> mod(Integer x, Expression<Integer> y) {
        return call(Integer.class, "mod", x, y);
    }

    @Override
    public Expression<Double> sqrt(Expression<? extends Number> x) {
        return call(Double.class, "sqrt", x);
    }

    @Override
    public Expression<Double> exp(Expression<? extends Number> x) {
        return call(Double.class, "exp", x);
    }

    @Override
    public Expression<Double> ln(Expression<? extends Number> x) {
        return call(Double.class, "ln", x);
    }

    @Override
    public Expression<Double> power(Expression<? extends Number> x, Expression<? extends Number> y) {
        return call(Double.class, "power", x, y);
    }

    @Override
    public Expression<Double> power(Expression<? extends Number> x, Number y) {
        return call(Double.class, "power", x, y);
    }

    @Override
    public <T extends Number> Expression<T> round(Expression<T> x, Integer places) {
        return call(x.getJavaType(), "round", x, places);
    }

    @Override
    public Expression<Long> toLong(Expression<? extends Number> x) {
        return x.cast(Long.class);
    }

    @Override
    public Expression<Integer> toInteger(Expression<? extends Number> x) {
        return x.cast(Integer.class);
    }

    @Override
    public Expression<Float> toFloat(Expression<? extends Number> x) {
        return x.cast(Float.class);
    }

    @Override
    public Expression<Double> toDouble(Expression<? extends Number> x) {
        return x.cast(Double.class);
    }

    @Override
    public Expression<BigDecimal> toBigDecimal(Expression<? extends Number> x) {
        return x.cast(BigDecimal.class);
    }

    @Override
    public Expression<BigInteger> toBigInteger(Expression<? extends Number> x) {
        return x.cast(BigInteger.class);
    }
}
