package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a query asks of its entity type, by name and not yet checked against a schema. */
record Request(
        Criteria criteria,
        List<Order> orders,
        List<String> distinct,
        @Nullable List<@Nullable Object> position,
        long skip,
        long limit) {
    static final Request EVERYTHING = new Request(Criteria.all(), List.of(), List.of(), null, 0, Hits.UNLIMITED);

    Request {
        if (skip < 0 || limit < 0) {
            throw new IllegalArgumentException(
                    "A query cannot skip or be limited to a negative number: " + Math.min(skip, limit) + ".");
        }
    }

    Request and(Criteria more) {
        return new Request(hasCriteria() ? criteria.and(more) : more, orders, distinct, position, skip, limit);
    }

    Request thenBy(List<Order> more) {
        List<Order> all = new ArrayList<>(orders);
        all.addAll(more);
        return new Request(criteria, all, distinct, position, skip, limit);
    }

    Request distinctBy(List<String> paths) {
        return new Request(criteria, orders, List.copyOf(paths), position, skip, limit);
    }

    Request startingAfter(List<@Nullable Object> start) {
        return new Request(criteria, orders, distinct, start, skip, limit);
    }

    Request window(long first, long most) {
        return new Request(criteria, orders, distinct, position, first, most);
    }

    /** Returns how many entities, from the start of the order, are needed to answer. */
    long reach() {
        return !distinct.isEmpty() || limit > Hits.UNLIMITED - skip ? Hits.UNLIMITED : skip + limit;
    }

    /** Tells whether the order has a say in which entities are selected. */
    boolean isWindow() {
        return position != null || !distinct.isEmpty() || skip > 0 || limit != Hits.UNLIMITED;
    }

    @Override
    public String toString() {
        String order = orders.stream().map(Order::toString).collect(Collectors.joining(", "));
        return (hasCriteria() ? " where " + criteria : "")
                + (orders.isEmpty() ? "" : " order by " + order)
                + (distinct.isEmpty() ? "" : " distinct by " + String.join(", ", distinct))
                + (position == null ? "" : " after " + Display.value(position))
                + (skip == 0 ? "" : " skip " + skip)
                + (limit == Hits.UNLIMITED ? "" : " limit " + limit);
    }

    private boolean hasCriteria() {
        return !(criteria instanceof Criteria.And and && and.parts().isEmpty());
    }
}
