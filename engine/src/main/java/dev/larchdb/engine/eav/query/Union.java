package dev.larchdb.engine.eav.query;

import java.util.List;

/** The entities that any of several accesses finds. */
final class Union extends Access {
    /** Each sort has some memory outside the budget, so more branches than this share one. */
    private static final int MAX_SORTS = 8;

    private final List<Access> branches;

    Union(Shape shape, List<Access> branches) {
        super(shape);
        this.branches = branches;
    }

    @Override
    Estimate measure(Run unchecked) {
        double rows = 0;
        double cost = 0;
        for (Access branch : branches) {
            rows += branch.estimate(unchecked).rows();
            cost += branch.estimate(unchecked).cost();
        }
        return new Estimate(rows, cost + rows * Cost.SORT);
    }

    @Override
    Hits unordered(Run run) {
        return streamsById()
                ? byId(run, Ordering.byId(shape.scope()), Request.UNLIMITED)
                : distinct(run, Chain.of(branches, branch -> branch.unordered(run)));
    }

    @Override
    Hits byId(Run run, Ordering ordering, long keep) {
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
    void explain(Explanation out) {
        Explanation parts = out.step(branches.isEmpty() ? "nothing" : "union of", this);
        branches.forEach(branch -> branch.explain(parts));
    }
}
