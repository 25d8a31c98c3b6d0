package dev.larchdb.engine.jpql.internal.execute;

import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import dev.larchdb.engine.jpql.internal.join.JoinPlan;
import dev.larchdb.engine.jpql.internal.join.JoinedRows;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Evaluates expressions for each row of a join.
 *
 * @param onlyFirst whether to take only one row for each of the first source
 */
record SelectList(Frame frame, JoinPlan join, List<Expression> values, boolean onlyFirst) implements RowSource {
    static @Nullable Object[] evaluate(List<Expression> values, Frame frame) {
        @Nullable Object[] row = new Object[values.size()];
        for (int i = 0; i < row.length; i++) {
            row[i] = values.get(i).evaluate(frame);
        }
        return row;
    }

    @Override
    public Feed<@Nullable Object[]> open() {
        JoinedRows rows = join.open();
        return new Feed<>() {
            private boolean ended;

            @Override
            public @Nullable Object @Nullable [] next() {
                ended = ended || !rows.advance();
                if (ended) {
                    return null;
                }
                @Nullable Object[] row = evaluate(values, frame);
                if (onlyFirst) {
                    rows.leaveFirst();
                }
                return row;
            }

            @Override
            public void close() {
                rows.close();
            }
        };
    }

    @Override
    public void explain(Explanation out) {
        join.explain(out);
    }
}
