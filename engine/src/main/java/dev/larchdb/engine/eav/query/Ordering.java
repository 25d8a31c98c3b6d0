package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.ValueForm;
import dev.larchdb.engine.internal.spill.Sorter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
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
        return afterId == null || compare(rank(hit), position()) > 0;
    }

    /** Returns the first entities behind the position, in order. It holds their sort values and ids, and no rows. */
    Hits sort(Hits source, long keep) {
        try (source) {
            Hit first = source.next();
            if (first == null) {
                return Hits.of(List.of());
            }
            Object[] position = position();
            Sorter<@Nullable Object[]> sorter = first.run().scratch().sorter(ValueForm.ARRAY, this::compare, keep);
            for (Hit hit = first; hit != null; hit = source.next()) {
                @Nullable Object[] rank = rank(hit);
                if (afterId == null || compare(rank, position) > 0) {
                    sorter.add(rank);
                }
            }
            return Hits.from(sorter.sorted().map(rank -> first.withId(idOf(rank))));
        }
    }

    @Override
    public String toString() {
        String id = scope.id().name() + (idDescending ? " descending" : "");
        return keys.stream().map(key -> key.order() + ", ").collect(Collectors.joining()) + id;
    }

    private Object[] position() {
        Object[] rank = new Object[keys.size() + 1];
        Arrays.setAll(rank, i -> i < keys.size() ? keys.get(i).after() : afterId);
        return rank;
    }

    /** Returns an entity's value for each key, and then its id. */
    private @Nullable Object[] rank(Hit hit) {
        @Nullable Object[] rank = new Object[keys.size() + 1];
        for (int i = 0; i < keys.size(); i++) {
            rank[i] = keys.get(i).value(hit);
        }
        rank[keys.size()] = hit.id();
        return rank;
    }

    private int compare(@Nullable Object[] one, @Nullable Object[] other) {
        for (int i = 0; i < keys.size(); i++) {
            int order = keys.get(i).compare(one[i], other[i]);
            if (order != 0) {
                return order;
            }
        }
        return compareIds(idOf(one), idOf(other));
    }

    private static Object idOf(@Nullable Object[] rank) {
        return Objects.requireNonNull(rank[rank.length - 1]);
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
