package dev.larchdb.engine.jpql.internal.execute;

import dev.larchdb.engine.eav.internal.value.Tally;
import dev.larchdb.engine.eav.query.internal.path.Hit;
import dev.larchdb.engine.eav.query.internal.path.WantedSlots;
import dev.larchdb.engine.jpql.internal.block.Origin;
import dev.larchdb.engine.jpql.internal.block.RowSet;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import dev.larchdb.engine.jpql.internal.expression.Summary;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes the row of a result from a group's keys and tallies.
 *
 * <p>A result that is neither a key nor made of aggregates, such as an attribute of an entity that is grouped by, is
 * evaluated in the group's first row. For that the keys are followed by a sample: where each source stood in that row.
 */
final class GroupRows {
    private final Frame frame;
    private final RowSet.Block block;
    private final List<Expression> values;

    /** For each value the place of the key that it is, or -1. */
    private final int[] keyOf;

    private final List<Origin> sampled;

    GroupRows(Frame frame, RowSet.Block block, List<Expression> values) {
        this.frame = frame;
        this.block = block;
        this.values = values;
        this.keyOf = new int[values.size()];
        boolean needsRow = block.having() != null && needsRow(block.having(), block);
        for (int i = 0; i < keyOf.length; i++) {
            keyOf[i] = block.groups().indexOf(values.get(i));
            needsRow |= keyOf[i] < 0 && needsRow(values.get(i), block);
        }
        this.sampled = needsRow && !block.groups().isEmpty() ? block.from() : List.of();
    }

    /** Returns the keys of the row that the frame stands at, and its sample. */
    @Nullable
    Object[] keys() {
        int width = block.groups().size();
        @Nullable Object[] keys = new Object[width + 2 * sampled.size()];
        for (int i = 0; i < width; i++) {
            keys[i] = block.groups().get(i).evaluate(frame);
        }
        for (int i = 0; i < sampled.size(); i++) {
            keys[width + 2 * i] = frame.value(sampled.get(i).alias());
            keys[width + 2 * i + 1] = frame.place(sampled.get(i).alias());
        }
        return keys;
    }

    /** Returns the row of a group, or null if the having clause drops it. */
    @Nullable
    Object @Nullable [] row(@Nullable Object[] keys, Tally[] tallies) {
        @Nullable Object[] figures = new Object[tallies.length];
        for (int i = 0; i < figures.length; i++) {
            figures[i] = block.aggregates().get(i).typed(tallies[i].result());
        }
        return rowOfFigures(keys, figures);
    }

    @Nullable
    Object @Nullable [] rowOfFigures(@Nullable Object[] keys, @Nullable Object[] figures) {
        for (int i = 0, at = block.groups().size(); i < sampled.size(); i++, at += 2) {
            Alias source = sampled.get(i).alias();
            Object value = keys[at];
            WantedSlots shape = source.shape();
            frame.set(
                    source, value == null || shape == null ? value : new Hit(frame.run(), shape, value), keys[at + 1]);
        }
        @Nullable Object[] ofOuterQuery = frame.swapAggregates(figures);
        @Nullable
        Object[] row = block.having() == null || block.having().holds(frame) ? new Object[keyOf.length] : null;
        for (int i = 0; row != null && i < row.length; i++) {
            row[i] = keyOf[i] < 0 ? values.get(i).evaluate(frame) : keys[keyOf[i]];
        }
        frame.swapAggregates(ofOuterQuery);
        return row;
    }

    private static boolean needsRow(Expression value, RowSet.Block block) {
        if (value instanceof Summary || (value.sources() & block.sources()) == 0) {
            return false;
        }
        return value.operands().isEmpty() || value.operands().stream().anyMatch(operand -> needsRow(operand, block));
    }
}
