package dev.larchdb.engine.eav.query.internal.plan;

import dev.larchdb.engine.eav.query.internal.filter.Cost;
import dev.larchdb.engine.eav.query.internal.filter.Filter;
import dev.larchdb.engine.eav.query.internal.filter.Sieves;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.eav.query.internal.scan.Ordering;

/** Those entities of another access that pass a filter. */
final class Filtered extends Access {
    private final Access source;
    private final Filter filter;

    Filtered(Access source, Filter filter) {
        super(source.shape);
        this.source = source;
        this.filter = filter;
    }

    Access source() {
        return source;
    }

    boolean scansAll() {
        return source instanceof ExtentScan scan && scan.isWhole();
    }

    @Override
    Estimate measure(QueryContext unchecked) {
        Estimate input = source.estimate(unchecked);
        double each = (scansAll() ? 0 : Cost.LOAD) + filter.cost();
        return new Estimate(Math.ceil(input.rows() * Cost.SELECTIVITY), input.cost() + input.rows() * each);
    }

    @Override
    public Hits unordered(QueryContext run) {
        return scansAll()
                ? byId(run, Ordering.byId(shape.scope()), Hits.UNLIMITED)
                : source.unordered(run).keeping(filter::matches);
    }

    @Override
    public Hits byId(QueryContext run, Ordering ordering, long keep) {
        Hits candidates = source instanceof ExtentScan scan && scan.isWhole()
                ? scan.sifted(run, ordering, Hits.UNLIMITED, Sieves.of(filter))
                : source.byId(run, ordering, Hits.UNLIMITED);
        return candidates.keeping(filter::matches);
    }

    @Override
    boolean streamsById() {
        return source.streamsById();
    }

    @Override
    public void explain(Explanation out) {
        source.explain(out.step("filter " + filter));
    }
}
