package dev.larchdb.engine.eav.query.internal.plan;

import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.eav.query.internal.filter.Cost;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.eav.query.internal.scan.Ordering;
import org.jspecify.annotations.Nullable;

/** One way to find a set of entities, each of them once. An instance serves one execution of one query. */
public abstract sealed class Access permits ExtentScan, IndexScan, FollowBack, Union, Filtered {
    /** How many entities there are, exactly for keys that can be counted, and the {@link Cost} of finding them all. */
    public record Estimate(double rows, double cost) {}

    final WantedSlots shape;
    private @Nullable Estimate estimate;

    Access(WantedSlots shape) {
        this.shape = shape;
    }

    public final Estimate estimate(QueryContext unchecked) {
        if (estimate == null) {
            estimate = measure(unchecked);
        }
        return estimate;
    }

    abstract Estimate measure(QueryContext unchecked);

    /** Finds the entities in whatever order is cheapest. */
    public abstract Hits unordered(QueryContext run);

    /**
     * Finds the entities in an order that has no key but the id.
     *
     * @param keep the most that will be taken
     */
    public abstract Hits byId(QueryContext run, Ordering ordering, long keep);

    /** Tells whether {@link #byId} gives its first entity without finding all. */
    abstract boolean streamsById();

    public long count(QueryContext run) {
        return unordered(run).count();
    }

    public abstract void explain(Explanation out);

    final Hits distinct(QueryContext run, Hits hits) {
        return Hits.from(run.scratch()
                .distinct(hits, new Hit.ById(run, shape), Hit::id, ValueForm.VALUE, shape.scope()::compareIds));
    }
}
