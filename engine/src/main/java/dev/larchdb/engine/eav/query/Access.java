package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.ValueForm;
import org.jspecify.annotations.Nullable;

/** One way to find a set of entities, each of them once. An instance serves one execution of one query. */
abstract sealed class Access permits ExtentScan, IndexScan, Join, Union, Filtered {
    /** How many entities there are, exactly for keys that can be counted, and the {@link Cost} of finding them all. */
    record Estimate(double rows, double cost) {}

    final Shape shape;
    private @Nullable Estimate estimate;

    Access(Shape shape) {
        this.shape = shape;
    }

    final Estimate estimate(Run unchecked) {
        if (estimate == null) {
            estimate = measure(unchecked);
        }
        return estimate;
    }

    abstract Estimate measure(Run unchecked);

    /** Finds the entities in whatever order is cheapest. */
    abstract Hits unordered(Run run);

    /**
     * Finds the entities in an order that has no key but the id.
     *
     * @param keep the most that will be taken
     */
    abstract Hits byId(Run run, Ordering ordering, long keep);

    /** Tells whether {@link #byId} gives its first entity without finding all. */
    abstract boolean streamsById();

    long count(Run run) {
        return unordered(run).count();
    }

    abstract void explain(Explanation out);

    final Hits distinct(Run run, Hits hits) {
        return Hits.from(run.scratch()
                .distinct(hits, new Hit.ById(run, shape), Hit::id, ValueForm.VALUE, shape.scope()::compareIds));
    }
}
