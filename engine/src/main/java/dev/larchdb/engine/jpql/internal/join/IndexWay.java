package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.eav.query.internal.filter.Filter;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.eav.query.internal.plan.IndexScan;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/** Looks up each row's values in an index that was chosen once. The conditions are checked again on what it finds. */
record IndexWay(Alias source, WantedSlots shape, EntityScope.Index index, List<Expression> conditions, long known)
        implements Way {
    @Override
    public JoinedRows open(Frame frame) {
        Pushdown pushdown = new Pushdown(frame, source, known);
        List<Filter> filters = new ArrayList<>(conditions.size());
        for (Expression condition : conditions) {
            Filter filter = pushdown.of(condition);
            if (filter != null) {
                filters.add(filter);
            }
        }
        Hits hits = new IndexScan(shape, index, filters).unordered(frame.run());
        return JoinedRows.of(
                frame, source, index.stored().owner().isA(shape.type()) ? hits : hits.keeping(Hit::exists));
    }

    @Override
    public void explain(Explanation out) {
        out.step(IndexScan.describe(index) + " for "
                + conditions.stream().map(Object::toString).collect(Collectors.joining(" and ")));
    }
}
