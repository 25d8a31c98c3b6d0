package dev.larchdb.jpa.internal.criteria;

import dev.larchdb.engine.jpql.internal.syntax.Statement;
import jakarta.persistence.criteria.Expression;
import jakarta.persistence.criteria.Nulls;
import jakarta.persistence.criteria.Order;

/** One key of an order. Where nothing is said of nulls, they are the least values. */
record SortOrder(CriteriaExpression<?> value, boolean ascending, Nulls nulls) implements Order {
    Statement.SortKey key(Translation translation) {
        return new Statement.SortKey(
                value.node(translation), !ascending, nulls == Nulls.NONE ? ascending : nulls == Nulls.FIRST);
    }

    @Override
    public Order reverse() {
        return new SortOrder(value, !ascending, nulls);
    }

    @Override
    public boolean isAscending() {
        return ascending;
    }

    @Override
    public Nulls getNullPrecedence() {
        return nulls;
    }

    @Override
    public Expression<?> getExpression() {
        return value;
    }
}
