package dev.larchdb.engine.eav.query.internal.scan;

import dev.larchdb.engine.eav.internal.value.Direction;
import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.filter.Filter;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.Path;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.internal.spill.Sorter;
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
public record Ordering(
        EntityScope scope,
        List<Key> keys,
        boolean idDescending,
        @Nullable Object afterId) {
    /**
     * One key of the order.
     *
     * @param after the position's value, folded if the key ignores case
     */
    public record Key(
            Path path, Direction direction, @Nullable Object after) {
        @Nullable
        Object value(Hit hit) {
            Object value = path.value(hit);
            return direction.ignoreCase() ? Values.folded(value) : value;
        }

        /** Tells whether a filter allows only one value here, so that the key cannot matter. */
        public boolean isFixedBy(Filter filter, boolean positioned) {
            for (Filter conjunct : filter.conjuncts()) {
                if (conjunct instanceof Filter.Test test
                        && path.is(test.field())
                        && test.fold() == direction.ignoreCase()) {
                    List<Object> points = test.points();
                    if (points != null
                            && points.size() == 1
                            && (!positioned || test.matcher().test(after))) {
                        return true;
                    }
                }
            }
            return false;
        }
    }

    public static Ordering byId(EntityScope scope) {
        return new Ordering(scope, List.of(), false, null);
    }

    /** Returns the order within entities that agree in the first keys. It has no position. */
    public Ordering behind(int agreeing) {
        return new Ordering(scope, keys.subList(agreeing, keys.size()), idDescending, null);
    }

    int compareIds(Object a, Object b) {
        return idDescending ? scope.compareIds(b, a) : scope.compareIds(a, b);
    }

    /** Of the keys that are this prefix and an id, returns those up to the position's; null without a position. */
    public @Nullable Span passedUnder(byte[] prefix) {
        if (afterId == null) {
            return null;
        }
        Span own = Span.under(Ranges.join(prefix, scope.idBytes(afterId)));
        return idDescending ? new Span(own.from(), Span.under(prefix).to()) : new Span(prefix, own.to());
    }

    public boolean isBehindPosition(Hit hit) {
        return afterId == null || compare(rank(hit), position()) > 0;
    }

    /** Returns the first entities behind the position, in order. It holds their sort values and ids, and no rows. */
    public Hits sort(Hits source, long keep) {
        try (source) {
            Hit first = source.fleeting().next();
            if (first == null) {
                return Hits.of(List.of());
            }
            Feed<Object> ids = keys.isEmpty() ? sortedIds(first, source, keep) : idsByRank(first, source, keep);
            return Hits.from(ids.map(first::withId));
        }
    }

    @Override
    public String toString() {
        String id = scope.id().name() + (idDescending ? " descending" : "");
        return keys.stream()
                        .map(key -> key.direction().describe(key.path().name()) + ", ")
                        .collect(Collectors.joining())
                + id;
    }

    private Feed<Object> sortedIds(Hit first, Hits rest, long keep) {
        Sorter<Object> sorter = first.run().scratch().sorter(ValueForm.VALUE, this::compareIds, keep);
        for (Hit hit = first; hit != null; hit = rest.next()) {
            if (afterId == null || compareIds(hit.id(), afterId) > 0) {
                sorter.add(hit.id());
            }
        }
        return sorter.sorted();
    }

    private Feed<Object> idsByRank(Hit first, Hits rest, long keep) {
        Sorter<@Nullable Object[]> sorter = first.run().scratch().sorter(ValueForm.ARRAY, this::compare, keep);
        Object[] position = afterId == null ? null : position();
        for (Hit hit = first; hit != null; hit = rest.next()) {
            @Nullable Object[] rank = rank(hit);
            if (position == null || compare(rank, position) > 0) {
                sorter.add(rank);
            }
        }
        return sorter.sorted().map(Ordering::idOf);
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
            int order = keys.get(i).direction().compare(one[i], other[i]);
            if (order != 0) {
                return order;
            }
        }
        return compareIds(idOf(one), idOf(other));
    }

    private static Object idOf(@Nullable Object[] rank) {
        return Objects.requireNonNull(rank[rank.length - 1]);
    }
}
