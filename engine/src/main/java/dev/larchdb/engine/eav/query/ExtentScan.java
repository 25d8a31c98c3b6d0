package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.Row;
import dev.larchdb.engine.eav.internal.RowCursor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All entities of a type, or those whose ids lie in some ranges. */
final class ExtentScan extends Access {
    private final byte[] prefix;
    private final List<Span> spans;
    private final List<Filter> conditions;
    private final boolean withRows;

    private ExtentScan(Shape shape, List<Span> ids, List<Filter> conditions, boolean withRows) {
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
    static ExtentScan all(Shape shape, boolean withRows) {
        return new ExtentScan(shape, Restriction.EVERYTHING, List.of(), withRows);
    }

    static ExtentScan within(Shape shape, Restriction ids) {
        return new ExtentScan(shape, ids.spans(), ids.tests(), false);
    }

    boolean isWhole() {
        return conditions.isEmpty();
    }

    @Override
    Estimate measure(Run unchecked) {
        long rows = count(unchecked);
        return new Estimate((double) rows, spans.size() * Cost.SEEK + (double) rows * (withRows ? Cost.ROW : Cost.KEY));
    }

    @Override
    Hits unordered(Run run) {
        return byId(run, Ordering.byId(shape.scope()), Request.UNLIMITED);
    }

    @Override
    Hits byId(Run run, Ordering ordering, long keep) {
        if (!withRows || ordering.idDescending() || ordering.afterId() != null) {
            return KeyHits.inIdOrder(run, shape, prefix, spans, ordering);
        }
        RowCursor rows = run.reader().rows(shape.type(), shape.wanted());
        return new Hits() {
            @Override
            public @Nullable Hit next() {
                Row row = rows.next();
                return row == null ? null : new Hit(run, shape, row);
            }

            @Override
            public void close() {
                rows.close();
            }
        };
    }

    @Override
    boolean streamsById() {
        return true;
    }

    @Override
    long count(Run run) {
        return Span.count(run.keys(), spans);
    }

    @Override
    void explain(Explanation out) {
        String type = shape.type().name();
        out.step(isWhole() ? "scan " + type : "ids of " + type + " where " + Filter.all(conditions), this);
    }
}
