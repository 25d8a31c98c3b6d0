package dev.larchdb.engine.eav.query;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A total order of entities, by some keys and then by id, and perhaps a position in it to start behind.
 *
 * @param afterId the id of the position, or null for none
 */
record Ordering(
        Scope scope,
        List<Key> keys,
        boolean idDescending,
        @Nullable Object afterId) {
    /**
     * One key of the order.
     *
     * @param after the position's value, folded if the key ignores case
     */
    record Key(Path path, Order order, @Nullable Object after) {
        @Nullable
        Object value(Hit hit) {
            Object value = path.value(hit);
            return order.ignoreCase() ? Values.folded(value) : value;
        }

        int compare(@Nullable Object a, @Nullable Object b) {
            if ((a == null) != (b == null)) {
                return (a == null) == order.nullsFirst() ? -1 : 1;
            }
            return order.descending() ? Values.compare(b, a) : Values.compare(a, b);
        }
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Ranked(Hit hit, @Nullable Object[] values) {}

    static Ordering byId(Scope scope) {
        return new Ordering(scope, List.of(), false, null);
    }

    /** Checks a request's order, and leaves out the keys that cannot matter: those that the filter fixes. */
    static Ordering bind(Request request, Shape shape, Filter filter) {
        Scope scope = shape.scope();
        List<Order> orders = request.orders();
        List<Key> keys = new ArrayList<>(orders.size());
        Ordering found = null;
        for (int i = 0; i < orders.size(); i++) {
            Order order = orders.get(i);
            Path path = scope.path(order.path()).single("sort by");
            boolean byId = path.is(scope.id());
            if (!byId && !Values.isOrdered(path.field().type())) {
                throw new IllegalArgumentException(path.field() + " has parts, and so no order. Sort by its parts.");
            }
            boolean fold = order.ignoreCase() && Values.isText(path.field().type());
            if (found == null && byId && !fold) {
                found = new Ordering(scope, keys, order.descending(), idAt(request, i, scope));
            } else if (found == null) {
                Order exact = new Order(order.path(), order.descending(), order.nullsFirst(), fold);
                Key key = new Key(path, exact, valueAt(request, i, path.field(), fold));
                if (!isFixed(key, filter, request.position() != null)) {
                    path.wantedBy(shape);
                    keys.add(key);
                }
            }
        }
        return found != null ? found : new Ordering(scope, keys, false, idAt(request, orders.size(), scope));
    }

    /** Returns the order within entities that agree in the first keys. It has no position. */
    Ordering behind(int agreeing) {
        return new Ordering(scope, keys.subList(agreeing, keys.size()), idDescending, null);
    }

    int compareIds(Object a, Object b) {
        return idDescending ? scope.compareIds(b, a) : scope.compareIds(a, b);
    }

    /** Of the keys that are this prefix and an id, returns those up to the position's; null without a position. */
    @Nullable
    Span passedUnder(byte[] prefix) {
        if (afterId == null) {
            return null;
        }
        Span own = Span.under(Span.join(prefix, scope.idBytes(afterId)));
        return idDescending ? new Span(own.from(), Span.under(prefix).to()) : new Span(prefix, own.to());
    }

    boolean isBehindPosition(Hit hit) {
        return afterId == null || compare(rank(hit), position(), afterId) > 0;
    }

    /** Returns the first entities behind the position, in order, holding no more than that many at a time. */
    Hits sort(Hits source, long keep) {
        Comparator<Ranked> order = (a, b) -> compare(a, b.values(), b.hit().id());
        Object[] position = position();
        PriorityQueue<Ranked> best = keep == Request.UNLIMITED ? null : new PriorityQueue<>(order.reversed());
        List<Ranked> all = new ArrayList<>();
        try (source) {
            for (Hit hit = source.next(); hit != null; hit = source.next()) {
                Ranked ranked = rank(hit);
                if (afterId != null && compare(ranked, position, afterId) <= 0) {
                    continue;
                }
                if (best == null) {
                    all.add(ranked);
                } else if (best.size() < keep) {
                    best.add(ranked);
                } else if (keep > 0 && order.compare(ranked, best.element()) < 0) {
                    best.remove();
                    best.add(ranked);
                }
            }
        }
        if (best != null) {
            all.addAll(best);
        }
        all.sort(order);
        return Hits.of(all.stream().map(Ranked::hit).toList());
    }

    @Override
    public String toString() {
        String id = scope.id().name() + (idDescending ? " descending" : "");
        return keys.stream().map(key -> key.order() + ", ").collect(Collectors.joining()) + id;
    }

    private Object[] position() {
        Object[] values = new Object[keys.size()];
        Arrays.setAll(values, i -> keys.get(i).after());
        return values;
    }

    private Ranked rank(Hit hit) {
        Object[] values = new Object[keys.size()];
        Arrays.setAll(values, i -> keys.get(i).value(hit));
        return new Ranked(hit.withoutRow(), values);
    }

    private int compare(Ranked one, @Nullable Object[] values, Object id) {
        for (int i = 0; i < values.length; i++) {
            int order = keys.get(i).compare(one.values()[i], values[i]);
            if (order != 0) {
                return order;
            }
        }
        return compareIds(one.hit().id(), id);
    }

    private static boolean isFixed(Key key, Filter filter, boolean positioned) {
        for (Filter conjunct : filter.conjuncts()) {
            if (conjunct instanceof Filter.Test test
                    && key.path().is(test.field())
                    && test.fold() == key.order().ignoreCase()) {
                List<Object> points = test.points();
                if (points != null
                        && points.size() == 1
                        && (!positioned || test.matcher().test(key.after()))) {
                    return true;
                }
            }
        }
        return false;
    }

    private static @Nullable Object idAt(Request request, int place, Scope scope) {
        Object id = valueAt(request, place, scope.id(), false);
        if (id == null && request.position() != null) {
            throw new IllegalArgumentException("The position " + Values.show(request.position()) + " has no id.");
        }
        return id;
    }

    private static @Nullable Object valueAt(Request request, int place, Field field, boolean fold) {
        List<@Nullable Object> position = request.position();
        if (position != null && place >= position.size()) {
            throw new IllegalArgumentException("The position " + Values.show(position) + " has no value for " + field
                    + ". It needs one for each key of the order, and one for the id.");
        }
        Object given = position == null ? null : position.get(place);
        if (given == null) {
            return null;
        }
        Operand operand = Operand.of(given, field, fold);
        if (operand.side() != 0) {
            throw new IllegalArgumentException(
                    "The position's " + given + " is not a value that " + field + " can have.");
        }
        return operand.value();
    }
}
