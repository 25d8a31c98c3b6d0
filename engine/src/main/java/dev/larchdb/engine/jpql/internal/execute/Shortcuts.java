package dev.larchdb.engine.jpql.internal.execute;

import dev.larchdb.engine.eav.internal.value.Tally;
import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.jpql.internal.block.Rank;
import dev.larchdb.engine.jpql.internal.block.RowSet;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.expression.Constant;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import dev.larchdb.engine.jpql.internal.expression.Summary;
import dev.larchdb.engine.jpql.internal.join.Demand;
import dev.larchdb.engine.jpql.internal.join.JoinPlan;
import dev.larchdb.engine.jpql.internal.join.JoinedRows;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Answers counts and extremes of one entity type without a pass over its rows, each as a query of its own, which an index
 * serves in O(log n).
 *
 * @param plans for each aggregate, the rows to count, or those whose first has the extreme
 */
record Shortcuts(Frame frame, List<Summary> aggregates, List<JoinPlan> plans) {
    /** Tells whether a query has no groups, and only aggregates of the kinds that may have such an answer. */
    static boolean mayServe(RowSet.Block block) {
        for (Summary aggregate : block.aggregates()) {
            if (aggregate.measure() == Tally.Measure.SUM || aggregate.measure() == Tally.Measure.AVG) {
                return false;
            }
        }
        return block.groups().isEmpty();
    }

    /** Returns null unless each aggregate has such an answer, in a query that they {@link #mayServe}. */
    static @Nullable Shortcuts of(Frame frame, RowSet.Block block, JoinPlan join) {
        if (!join.isOneAccess()) {
            return null;
        }
        List<JoinPlan> plans = new ArrayList<>(block.aggregates().size());
        for (Summary aggregate : block.aggregates()) {
            Expression value = aggregate.value();
            Tally.Measure measure = aggregate.measure();
            if (measure == Tally.Measure.COUNT) {
                boolean everyRow =
                        (value instanceof Constant constant && constant.value() != null && !aggregate.distinct())
                                || value.equals(Column.of(block.from().get(0).alias()));
                if (!everyRow) {
                    return null;
                }
                plans.add(join);
            } else if ((measure == Tally.Measure.MIN || measure == Tally.Measure.MAX) && value instanceof Column) {
                Rank extreme = new Rank(value, measure == Tally.Measure.MAX, false);
                JoinPlan first = new JoinPlan(frame, block, false, new Demand(List.of(extreme), false, 0, 1));
                if (!first.isSorted()) {
                    return null;
                }
                plans.add(first);
            } else {
                return null;
            }
        }
        return new Shortcuts(frame, block.aggregates(), plans);
    }

    @Nullable
    Object[] figures() {
        @Nullable Object[] figures = new Object[plans.size()];
        for (int i = 0; i < figures.length; i++) {
            if (aggregates.get(i).measure() == Tally.Measure.COUNT) {
                figures[i] = plans.get(i).count();
            } else {
                try (JoinedRows rows = plans.get(i).open()) {
                    figures[i] = rows.advance() ? aggregates.get(i).value().evaluate(frame) : null;
                }
            }
        }
        return figures;
    }

    void explain(Explanation out) {
        for (int i = 0; i < plans.size(); i++) {
            plans.get(i).explain(out.step(aggregates.get(i).toString()));
        }
    }
}
