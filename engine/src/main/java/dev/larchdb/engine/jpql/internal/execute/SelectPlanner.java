package dev.larchdb.engine.jpql.internal.execute;

import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.jpql.internal.block.Origin;
import dev.larchdb.engine.jpql.internal.block.Rank;
import dev.larchdb.engine.jpql.internal.block.RowSet;
import dev.larchdb.engine.jpql.internal.expression.Alias;
import dev.larchdb.engine.jpql.internal.expression.Column;
import dev.larchdb.engine.jpql.internal.expression.Current;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import dev.larchdb.engine.jpql.internal.join.Demand;
import dev.larchdb.engine.jpql.internal.join.JoinPlan;
import dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Plans one select. A row holds the selected values, and if it has to be sorted, then the values of the order and what
 * breaks its ties.
 */
record SelectPlanner(Frame frame, RowSet.Block block, boolean correlated) {
    /** Plans the rows. If they need no order, a range still takes those that it would take of the ordered ones. */
    RowSource plan(boolean inOrder, Range range) {
        if (block.grouped() && block.groups().isEmpty()) {
            // One row needs no order, and has no repeats.
            RowSource one = new Groups(frame, block, correlated, block.values());
            return (range.skip() == 0 && range.limit() > 0) ? one : range.applyTo(one, false);
        }
        boolean ordered = inOrder || !range.equals(Range.ALL);
        RowSet.Repeats repeats = block.repeats();
        int width = block.values().size();
        RowSteps steps = new RowSteps(frame.run());
        List<Expression> row = new ArrayList<>(block.values());
        boolean distinct = repeats == RowSet.Repeats.DISTINCT || repeats == RowSet.Repeats.FIRST;
        boolean sorted = !ordered;
        boolean skipped = false;
        RowSource rows;
        if (block.grouped()) {
            sorted |= !distinct && Groups.comeInOrder(block);
            if (!sorted) {
                block.order().forEach(rank -> row.add(rank.value()));
            }
            rows = new Groups(frame, block, correlated, row);
        } else {
            boolean onlyFirst = distinct && isDecidedByFirstSource();
            List<Rank> order = ordered && (onlyFirst || repeats != RowSet.Repeats.DISTINCT) ? block.order() : null;
            JoinPlan join = new JoinPlan(
                    frame, block, correlated, new Demand(order, onlyFirst, distinct ? 0 : range.skip(), range.reach()));
            onlyFirst &= join.startsAsWritten();
            sorted |= order != null && join.isSorted();
            skipped = !distinct && join.hasSkipped();
            distinct &= !onlyFirst;
            if (!sorted) {
                block.order().forEach(rank -> row.add(rank.value()));
            }
            rows = new SelectList(frame, join, row, onlyFirst);
        }
        if (distinct && (repeats == RowSet.Repeats.DISTINCT || isDecidedByFirstSource())) {
            rows = steps.distinct(rows, width);
            distinct = false;
        }
        if (!sorted) {
            Comparator<@Nullable Object[]> order = RowSteps.byRanks(block.order(), i -> width + i);
            List<Object> keys = new ArrayList<>(block.order());
            if (repeats == RowSet.Repeats.DISTINCT) {
                order = order.thenComparing(RowSteps.byValues(width));
                keys.addAll(block.values());
            } else if (!block.grouped()) {
                for (Origin origin : block.from()) {
                    order = order.thenComparing(tieBreaker(origin, row));
                    keys.add(origin.alias());
                }
            }
            rows = steps.sorted(rows, order, distinct ? Hits.UNLIMITED : range.reach(), keys);
        }
        rows = range.applyTo(distinct ? steps.distinct(rows, width) : rows, skipped);
        return repeats == RowSet.Repeats.FIRST_WITHIN_LIMIT && inOrder ? steps.distinct(rows, width) : rows;
    }

    /** Tells whether the results start with the first source's entity, and neither they nor their order need another. */
    private boolean isDecidedByFirstSource() {
        if (block.from().isEmpty() || block.from().get(0).hasPlaces()) {
            return false;
        }
        Alias first = block.from().get(0).alias();
        long others = block.sources() & ~first.source();
        return block.values().get(0).equals(Column.of(first))
                && block.values().stream().allMatch(value -> (value.sources() & others) == 0)
                && block.order().stream().allMatch(rank -> (rank.value().sources() & others) == 0);
    }

    /** Adds to the rows what orders a source's own rows, and returns the comparison of that. */
    private static Comparator<@Nullable Object[]> tieBreaker(Origin origin, List<Expression> row) {
        int at = row.size();
        EntityScope scope = origin.hasPlaces() ? null : origin.alias().scope();
        row.add(new Current(
                origin.hasPlaces() ? Current.Aspect.INDEX : Current.Aspect.VALUE, origin.alias(), PlainTerm.UNKNOWN));
        return (a, b) -> {
            Object one = a[at];
            Object other = b[at];
            return scope == null || one == null || other == null
                    ? Values.compare(one, other)
                    : scope.compareIds(one, other);
        };
    }
}
