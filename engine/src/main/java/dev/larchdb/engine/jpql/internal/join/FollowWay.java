package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.Step;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import dev.larchdb.engine.jpql.internal.expression.Plural;

/** Follows a link from an entity that is known, which needs no index. */
record FollowWay(Alias source, WantedSlots shape, Plural.Linked link, Step step) implements Way {
    @Override
    public JoinedRows open(Frame frame) {
        Hit owner = frame.hit(link.owner());
        if (owner == null) {
            return () -> false;
        }
        Feed<Object> ids = frame.run().others(step.end(), owner.id());
        return JoinedRows.ofIds(
                frame, source, shape, ids, step.forward() && step.link().ordered());
    }

    @Override
    public void explain(Explanation out) {
        out.step("follow " + link);
    }
}
