package dev.larchdb.engine.jpql.internal.block;

import dev.larchdb.engine.eav.internal.value.Direction;
import dev.larchdb.engine.jpql.internal.expression.Expression;

/** One key of an order. */
public record Rank(Expression value, Direction direction) {
    public Rank(Expression value, boolean descending, boolean nullsFirst) {
        this(value, new Direction(descending, nullsFirst, false));
    }

    @Override
    public String toString() {
        return direction.describe(value);
    }
}
