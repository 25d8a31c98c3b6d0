package dev.larchdb.engine.eav.query.internal.plan;

import dev.larchdb.engine.eav.internal.catalog.IndexColumn;
import dev.larchdb.engine.eav.internal.value.Direction;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.filter.Filter;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.query.internal.path.Path;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.eav.query.internal.scan.Ordering;
import dev.larchdb.engine.eav.query.internal.scan.Span;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives entities in the order of an index, whose columns behind the fixed ones are the first keys of a query's order.
 *
 * @param matched how many keys the index gives
 * @param parts the spans to read, in turn; there are two where the nulls go to the other end
 */
record IndexOrder(IndexScan scan, Ordering ordering, int matched, List<List<Span>> parts) implements Plan {
    /** Returns the plan, or null if the index does not give the start of the order. */
    static @Nullable IndexOrder of(WantedSlots shape, EntityScope.Index index, Filter filter, Ordering ordering) {
        Path first = ordering.keys().get(0).path();
        if (!holds(index, first)) {
            return null;
        }
        IndexScan scan = new IndexScan(shape, index, filter.conjuncts());
        int matched = 0;
        while (matched < ordering.keys().size() && gives(scan, ordering, matched)) {
            matched++;
        }
        if (matched == 0 || !scan.isDistinct()) {
            return null;
        }
        try {
            return new IndexOrder(scan, ordering, matched, parts(scan, ordering, matched));
        } catch (IllegalArgumentException e) {
            // A position that could never be stored, such as an unknown enum constant, has no place in the index.
            return null;
        }
    }

    /** Tells whether entries that agree in the matched columns are in order by their ids alone. */
    boolean isComplete() {
        return isComplete(scan, ordering, matched);
    }

    boolean descending() {
        return ordering.keys().get(0).direction().descending();
    }

    @Override
    public Hits open(QueryContext run, long keep) {
        return new IndexWalk(run, this, keep);
    }

    @Override
    public void explain(Explanation out, long keep) {
        String way = descending() ? "backward" : "forward";
        scan.explain(out.step(
                "in index order, " + way + (isComplete() ? "" : ", sorting ties by " + ordering.behind(matched))));
    }

    private static boolean holds(EntityScope.Index index, Path path) {
        for (Field field : index.fields()) {
            if (path.is(field)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isComplete(IndexScan scan, Ordering ordering, int matched) {
        return matched == ordering.keys().size()
                && scan.fixedColumns() + matched == scan.index().columns().size();
    }

    private static boolean gives(IndexScan scan, Ordering ordering, int place) {
        int at = scan.fixedColumns() + place;
        if (at == scan.index().columns().size()) {
            return false;
        }
        IndexColumn column = scan.index().columns().get(at);
        Ordering.Key key = ordering.keys().get(place);
        Direction order = key.direction();
        return key.path().is(scan.index().fields().get(at))
                && column.type() != ValueType.Scalar.ANY
                && order.ignoreCase() == (column.ignoreCase() && Values.isText(column.type()))
                && order.descending() == ordering.keys().get(0).direction().descending()
                && (place == 0 || order.nullsFirst() != order.descending());
    }

    private static List<List<Span>> parts(IndexScan scan, Ordering ordering, int matched) {
        Ordering.Key first = ordering.keys().get(0);
        List<List<Span>> parts = new ArrayList<>(2);
        if (first.direction().nullsFirst() != first.direction().descending()) {
            parts.add(scan.spans());
        } else {
            Span nulls = Restriction.NULL.behind(scan.fixedPrefix());
            parts.add(nulls.cutOutOf(scan.spans()));
            parts.add(first.direction().nullsFirst() ? 0 : 1, nulls.clip(scan.spans()));
            if (ordering.afterId() != null
                    && (first.after() == null) != first.direction().nullsFirst()) {
                parts.remove(0);
            }
        }
        if (ordering.afterId() != null) {
            parts.set(0, fromPosition(parts.get(0), scan, ordering, matched));
        }
        return parts;
    }

    /** Drops the entries that are sure to lie before the position; sorting drops the rest. */
    private static List<Span> fromPosition(List<Span> spans, IndexScan scan, Ordering ordering, int matched) {
        KeyWriter out = new KeyWriter().raw(scan.fixedPrefix());
        boolean whole = true;
        for (int i = 0; i < matched && whole; i++) {
            IndexColumn column = scan.index().columns().get(scan.fixedColumns() + i);
            Object value = ordering.keys().get(i).after();
            whole = value == null ? column.append(out, null) : column.appendBound(out, value);
        }
        byte[] ties = out.toBytes();
        Span ahead = ordering.keys().get(0).direction().descending()
                ? Span.before(Ranges.afterAllStartingWith(ties))
                : Span.startingAt(ties);
        Span passed = whole && isComplete(scan, ordering, matched) ? ordering.passedUnder(ties) : null;
        return passed == null ? ahead.clip(spans) : passed.cutOutOf(ahead.clip(spans));
    }
}
