package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.Step;
import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import dev.larchdb.engine.jpql.internal.expression.Plural;
import java.util.Iterator;
import java.util.List;

/** Checks the link of a join whose two ends were found in other ways. A list gives a row for each occurrence. */
record LinkCheckWay(Alias member, Plural.Linked link, Step step) implements Way {
    @Override
    public JoinedRows open(Frame frame) {
        Hit owner = frame.hit(link.owner());
        Hit target = frame.hit(member);
        List<Integer> places;
        if (owner == null || target == null) {
            places = List.of();
        } else if (step.forward() && step.link().ordered()) {
            places = frame.run().reader().places(step.link(), owner.id(), target.id());
        } else {
            places = step.joins(owner, target.id()) ? List.of(0) : List.of();
        }
        Iterator<Integer> each = places.iterator();
        return () -> {
            boolean more = each.hasNext();
            if (more) {
                frame.set(member, target, each.next());
            }
            return more;
        };
    }

    @Override
    public void explain(Explanation out) {
        out.step("where it is in " + link);
    }
}
