package dev.larchdb.engine.eav.query.internal.plan;

import dev.larchdb.engine.eav.query.internal.filter.Cost;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.scan.Concat;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.eav.query.internal.scan.Merge;
import dev.larchdb.engine.eav.query.internal.scan.Ordering;
import java.util.List;

/** The entities that any of several accesses finds. */
final class Union extends Access {
    /** Each sort has some memory outside the budget, so more branches than this share one. */
    private static final int MAX_SORTS = 8;

    private final List<Access> branches;

    Union(WantedSlots shape, List<Access> branches) {
        super(shape);
        this.branches = branches;
    }

    @Override
    Estimate measure(QueryContext unchecked) {
        double rows = 0;
        double cost = 0;
        for (Access branch : branches) {
            rows += branch.estimate(unchecked).rows();
            cost += branch.estimate(unchecked).cost();
        }
        return new Estimate(rows, cost + rows * Cost.SORT);
    }

    @Override
    public Hits unordered(QueryContext run) {
        return streamsById()
                ? byId(run, Ordering.byId(shape.scope()), Hits.UNLIMITED)
                : distinct(run, Concat.of(branches, branch -> branch.unordered(run)));
    }

    @Override
    public Hits byId(QueryContext run, Ordering ordering, long keep) {
        if (branches.size() > Merge.MAX_SOURCES
                || branches.stream().filter(branch -> !branch.streamsById()).count() > MAX_SORTS) {
            return ordering.sort(unordered(run), keep);
        }
        return Merge.of(
                branches.stream()
                        .map(branch -> branch.byId(run, ordering, keep))
                        .toList(),
                ordering);
    }

    @Override
    boolean streamsById() {
        return branches.size() <= Merge.MAX_SOURCES && branches.stream().allMatch(Access::streamsById);
    }

    @Override
    public void explain(Explanation out) {
        Explanation parts = out.step(branches.isEmpty() ? "nothing" : "union of", this);
        branches.forEach(branch -> branch.explain(parts));
    }
}
