package dev.larchdb.engine.eav.query.internal.plan;

import dev.larchdb.engine.eav.internal.catalog.IndexColumn;
import dev.larchdb.engine.eav.query.internal.filter.Cost;
import dev.larchdb.engine.eav.query.internal.filter.Filter;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.eav.query.internal.scan.KeyHits;
import dev.larchdb.engine.eav.query.internal.scan.Merge;
import dev.larchdb.engine.eav.query.internal.scan.Ordering;
import dev.larchdb.engine.eav.query.internal.scan.Span;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** The entries of an index that some filters allow: equalities on its first columns, and any test on the next. */
public final class IndexScan extends Access {
    /** The most combinations of values that several "in" lists are multiplied out to. */
    private static final int MAX_COMBINATIONS = 4096;

    private final EntityScope.Index index;
    private List<Span> spans;
    private List<Filter> tests = List.of();
    private List<Filter> settled = List.of();
    private int pointColumns;
    private int fixedColumns;
    private byte[] fixedPrefix;

    public IndexScan(WantedSlots shape, EntityScope.Index index, List<Filter> filters) {
        super(shape);
        this.index = index;
        this.fixedPrefix = index.stored().prefix();
        this.spans = List.of(Span.under(fixedPrefix));
        boolean many = false;
        for (int column = 0; column < index.columns().size() && column == pointColumns; column++) {
            Field field = index.fields().get(column);
            Restriction next =
                    Restriction.onColumn(filters, field, index.columns().get(column));
            boolean tooMany = next != null
                    && Math.min(spans.size(), next.spans().size()) > 1
                    && (long) spans.size() * next.spans().size() > MAX_COMBINATIONS;
            if (next == null || tooMany || (many && field.many())) {
                break;
            }
            many |= field.many();
            narrow(next);
        }
    }

    private void narrow(Restriction next) {
        List<Span> narrower = new ArrayList<>(spans.size() * next.spans().size());
        for (Span span : spans) {
            for (Span value : next.spans()) {
                narrower.add(value.behind(span.from()));
            }
        }
        spans = narrower;
        tests = Restriction.joined(tests, next.tests());
        settled = Restriction.joined(settled, next.settled());
        if (next.points() && spans.size() == 1 && fixedColumns == pointColumns) {
            fixedColumns++;
            fixedPrefix = spans.get(0).from();
        }
        pointColumns += next.points() ? 1 : 0;
    }

    EntityScope.Index index() {
        return index;
    }

    List<Span> spans() {
        return spans;
    }

    boolean isRestricted() {
        return !tests.isEmpty();
    }

    /** Returns the filters that need no second look at the row. */
    List<Filter> settled() {
        return settled;
    }

    /** Returns how many of the first columns have one and the same value in all entries. */
    int fixedColumns() {
        return fixedColumns;
    }

    byte[] fixedPrefix() {
        return fixedPrefix;
    }

    /** Tells whether an entity can have only one entry here. */
    boolean isDistinct() {
        for (int column = fixedColumns; column < index.fields().size(); column++) {
            if (index.fields().get(column).many()) {
                return false;
            }
        }
        return true;
    }

    @Override
    Estimate measure(QueryContext unchecked) {
        double rows = (double) Span.count(unchecked.keys(), spans);
        return new Estimate(rows, spans.size() * Cost.SEEK + rows * (streamsById() ? Cost.KEY : Cost.SORT));
    }

    @Override
    public Hits unordered(QueryContext run) {
        Hits hits = KeyHits.inIndexOrder(run, shape, index.stored(), spans);
        return isDistinct() ? hits : distinct(run, hits);
    }

    @Override
    public Hits byId(QueryContext run, Ordering ordering, long keep) {
        if (!streamsById()) {
            return ordering.sort(unordered(run), keep);
        }
        if (spans.size() == 1) {
            return KeyHits.inIdOrder(run, shape, spans.get(0).from(), spans, ordering);
        }
        List<Hits> values = new ArrayList<>(spans.size());
        spans.forEach(span -> values.add(KeyHits.under(run, shape, span.from(), ordering)));
        return Merge.of(values, ordering);
    }

    @Override
    boolean streamsById() {
        return pointColumns == index.columns().size() && spans.size() <= Merge.MAX_SOURCES;
    }

    @Override
    public long count(QueryContext run) {
        return isDistinct() ? Span.count(run.keys(), spans) : super.count(run);
    }

    @Override
    public void explain(Explanation out) {
        String where = tests.isEmpty() ? "" : " where " + Filter.all(tests);
        out.step(describe(index) + where, this);
    }

    public static String describe(EntityScope.Index index) {
        String columns = index.columns().stream().map(IndexScan::describe).collect(Collectors.joining(", ", "(", ")"));
        return "index " + index.stored().owner().name() + columns;
    }

    private static String describe(IndexColumn column) {
        return column.path() + (column.ignoreCase() ? " ignoring case" : "");
    }
}
