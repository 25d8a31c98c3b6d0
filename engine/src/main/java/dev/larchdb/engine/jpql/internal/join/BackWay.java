package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.path.Step;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.eav.query.internal.scan.Concat;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import java.util.List;
import java.util.stream.Collectors;

/**
 * Finds the entities from which some links lead to one that is known, by following them back. With no links it finds
 * the entity that has an id.
 *
 * @param route from the source to the known entity
 */
record BackWay(Alias source, WantedSlots shape, List<Step> route, Expression end) implements Way {
    @Override
    public JoinedRows open(Frame frame) {
        QueryContext run = frame.run();
        Object value = end.evaluate(frame);
        Object id = value == null
                ? null
                : (route.isEmpty() ? shape.scope() : route.get(route.size() - 1).target()).asId(value);
        if (id == null) {
            return () -> false;
        }
        boolean surelyOfType = !route.isEmpty() && route.get(0).origin().isA(shape.type());
        if (surelyOfType && route.size() == 1) {
            return JoinedRows.ofIds(
                    frame, source, shape, run.distinctOthers(route.get(0).end().opposite(), id), false);
        }
        Hits hits = route.isEmpty() ? Hits.of(List.of(new Hit(run, shape, id))) : back(run, route.size() - 1, id);
        for (int i = route.size() - 2; i >= 0; i--) {
            int step = i;
            hits = Concat.of(hits, far -> back(run, step, far.id()));
        }
        return JoinedRows.of(frame, source, surelyOfType ? hits : hits.keeping(Hit::exists));
    }

    private Hits back(QueryContext run, int step, Object far) {
        return Hits.from(
                run.distinctOthers(route.get(step).end().opposite(), far).map(id -> new Hit(run, shape, id)));
    }

    @Override
    public void explain(Explanation out) {
        out.step(
                route.isEmpty()
                        ? "id of " + shape.type() + " = " + end
                        : "follow " + shape.type() + "."
                                + route.stream().map(Step::name).collect(Collectors.joining(".")) + " back from "
                                + end);
    }
}
