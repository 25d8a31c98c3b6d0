package dev.larchdb.engine.jpql.internal.bind;

import dev.larchdb.engine.jpql.internal.block.Origin;
import dev.larchdb.engine.jpql.internal.block.RowSet;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.expression.Comparison;
import dev.larchdb.engine.jpql.internal.expression.Constant;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Plural;
import dev.larchdb.engine.jpql.internal.expression.Size;
import dev.larchdb.engine.jpql.internal.syntax.Relop;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import java.util.ArrayList;
import java.util.List;

/**
 * Takes out the joins that only repeat rows, where repeats are dropped anyway. Most are fetch joins, which have nothing
 * to do here, since following a link later is a lookup in the same process. An inner one still needs a member.
 */
final class IdleJoins {
    private IdleJoins() {}

    static RowSet.Block removed(RowSet.Block block) {
        List<Origin> from = new ArrayList<>(block.from());
        List<Expression> where = new ArrayList<>(block.where());
        RowSet.Repeats repeats = block.repeats();
        boolean dropsRepeats =
                !block.grouped() && (repeats == RowSet.Repeats.DISTINCT || repeats == RowSet.Repeats.FIRST);
        for (int i = from.size() - 1; i > 0 && dropsRepeats; i--) {
            Origin origin = from.remove(i);
            Plural plural = origin.plural();
            boolean used = with(block, from, where, repeats).expressions().stream()
                    .anyMatch(each -> (each.sources() & origin.alias().source()) != 0);
            if (used || (plural == null && !origin.optional())) {
                from.add(i, origin);
            } else if (plural != null && !origin.optional()) {
                where.add(new Comparison(Relop.GREATER, new Size(plural), new Constant(0, PlainTerm.INT)));
            }
        }
        boolean unique = from.size() == 1
                && !block.grouped()
                && !from.get(0).hasPlaces()
                && block.values().get(0).equals(Column.of(from.get(0).alias()));
        return with(block, List.copyOf(from), List.copyOf(where), unique ? RowSet.Repeats.KEPT : repeats);
    }

    private static RowSet.Block with(
            RowSet.Block block, List<Origin> from, List<Expression> where, RowSet.Repeats repeats) {
        return new RowSet.Block(
                from,
                where,
                block.grouped(),
                block.groups(),
                block.aggregates(),
                block.having(),
                block.values(),
                repeats,
                block.order());
    }
}
