package dev.larchdb.engine.jpql.internal.join;

import dev.larchdb.engine.jpql.internal.block.Origin;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One way to a source, with what it is expected to cost in the units of {@link Cost}.
 *
 * @param fanOut how many rows it gives for each row before it
 * @param natural whether it gives them in the source's own order: that of its list, or else of its ids
 * @param settled the conditions that its rows are sure to meet
 * @param followed the join whose link its rows are sure to have
 */
record Offer(
        Origin origin,
        Way way,
        double once,
        double each,
        double fanOut,
        boolean natural,
        List<Expression> settled,
        @Nullable Origin followed) {
    double cost(double rowsBefore) {
        return once + rowsBefore * each;
    }
}
