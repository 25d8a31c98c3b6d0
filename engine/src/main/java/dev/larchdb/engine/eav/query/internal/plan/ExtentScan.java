package dev.larchdb.engine.eav.query.internal.plan;

import dev.larchdb.engine.eav.internal.column.Sieve;
import dev.larchdb.engine.eav.query.internal.filter.Cost;
import dev.larchdb.engine.eav.query.internal.filter.Filter;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.eav.query.internal.scan.KeyHits;
import dev.larchdb.engine.eav.query.internal.scan.Ordering;
import dev.larchdb.engine.eav.query.internal.scan.RowHits;
import dev.larchdb.engine.eav.query.internal.scan.Span;
import java.util.List;
import java.util.function.Supplier;

/** All entities of a type, or those whose ids lie in some ranges. */
public final class ExtentScan extends Access {
    private final byte[] prefix;
    private final List<Span> spans;
    private final List<Filter> conditions;
    private final boolean withRows;

    private ExtentScan(WantedSlots shape, List<Span> ids, List<Filter> conditions, boolean withRows) {
        super(shape);
        this.prefix = shape.type().extentPrefix();
        this.spans = ids.stream().map(span -> span.behind(prefix)).toList();
        this.conditions = conditions;
        this.withRows = withRows;
    }

    /**
     * Returns the scan of all entities.
     *
     * @param withRows whether each one's row will be needed, so that it pays to read the rows in sequence
     */
    public static ExtentScan all(WantedSlots shape, boolean withRows) {
        return new ExtentScan(shape, Restriction.EVERYTHING, List.of(), withRows);
    }

    static ExtentScan within(WantedSlots shape, Restriction ids) {
        return new ExtentScan(shape, ids.spans(), ids.tests(), false);
    }

    boolean isWhole() {
        return conditions.isEmpty();
    }

    @Override
    Estimate measure(QueryContext unchecked) {
        long rows = count(unchecked);
        return new Estimate((double) rows, spans.size() * Cost.SEEK + (double) rows * (withRows ? Cost.ROW : Cost.KEY));
    }

    @Override
    public Hits unordered(QueryContext run) {
        return byId(run, Ordering.byId(shape.scope()), Hits.UNLIMITED);
    }

    @Override
    public Hits byId(QueryContext run, Ordering ordering, long keep) {
        return sifted(run, ordering, keep, Sieve.NONE);
    }

    /** As {@link #byId}, but may leave out entities that a sieve drops. */
    Hits sifted(QueryContext run, Ordering ordering, long keep, Sieve sieve) {
        boolean readsAllRows = withRows || (isWhole() && keep == Hits.UNLIMITED && shape.wantsAny());
        Supplier<Hits> fromExtent = () -> KeyHits.inIdOrder(run, shape, prefix, spans, ordering);
        return readsAllRows && !ordering.idDescending() && ordering.afterId() == null
                ? new RowHits(run, shape, sieve, fromExtent)
                : fromExtent.get();
    }

    @Override
    boolean streamsById() {
        return true;
    }

    @Override
    public long count(QueryContext run) {
        return Span.count(run.keys(), spans);
    }

    @Override
    public void explain(Explanation out) {
        String type = shape.type().name();
        out.step(isWhole() ? "scan " + type : "ids of " + type + " where " + Filter.all(conditions), this);
    }
}
