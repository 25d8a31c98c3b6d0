package dev.larchdb.engine.eav.query;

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
    Estimate measure(Run unchecked) {
        Estimate input = source.estimate(unchecked);
        double each = (scansAll() ? 0 : Cost.LOAD) + filter.cost();
        return new Estimate(Math.ceil(input.rows() * Cost.SELECTIVITY), input.cost() + input.rows() * each);
    }

    @Override
    Hits unordered(Run run) {
        return source.unordered(run).keeping(filter::matches);
    }

    @Override
    Hits byId(Run run, Ordering ordering, long keep) {
        return source.byId(run, ordering, Request.UNLIMITED).keeping(filter::matches);
    }

    @Override
    boolean streamsById() {
        return source.streamsById();
    }

    @Override
    void explain(Explanation out) {
        source.explain(out.step("filter " + filter));
    }
}
