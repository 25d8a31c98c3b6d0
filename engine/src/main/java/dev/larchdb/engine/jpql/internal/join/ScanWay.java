package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.eav.query.internal.plan.Plan;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import org.jspecify.annotations.Nullable;

/**
 * The way to a query's first source, which is the planner's.
 *
 * @param plan gives the entities in an order; without one they come as they are cheapest to find
 * @param keep the most that will be skipped and taken
 */
record ScanWay(Candidates candidates, @Nullable Plan plan, long skip, long keep) implements Way {
    @Override
    public JoinedRows open(Frame frame) {
        Hits hits = plan == null ? candidates.access().unordered(frame.run()) : plan.open(frame.run(), keep);
        hits.skip(skip);
        return JoinedRows.of(frame, candidates.alias, hits.fleeting());
    }

    @Override
    public void explain(Explanation out) {
        if (plan == null) {
            candidates.access().explain(out);
        } else {
            plan.explain(out, keep);
        }
    }
}
