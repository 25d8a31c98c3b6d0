package dev.larchdb.engine.jpql.internal.execute;

import dev.larchdb.engine.eav.internal.value.Tally;
import dev.larchdb.engine.eav.internal.value.ValueGroups;
import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.internal.spill.Grouping;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.jpql.internal.block.Rank;
import dev.larchdb.engine.jpql.internal.block.RowSet;
import dev.larchdb.engine.jpql.internal.expression.Expression;
import dev.larchdb.engine.jpql.internal.expression.Frame;
import dev.larchdb.engine.jpql.internal.expression.Summary;
import dev.larchdb.engine.jpql.internal.join.Demand;
import dev.larchdb.engine.jpql.internal.join.JoinPlan;
import dev.larchdb.engine.jpql.internal.join.JoinedRows;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Gives one row for each group, in the order of the keys.
 *
 * <p>The values of distinct aggregates are a second table, keyed by the group, the aggregate and the value. So they can
 * spill as groups do, and each comes out once, to be added to its group.
 */
final class Groups implements RowSource {
    private static final Object[] NO_KEYS = {};

    private final Frame frame;
    private final RowSet.Block block;
    private final Summary[] aggregates;
    private final GroupRows results;
    private final JoinPlan join;
    private final @Nullable Shortcuts shortcuts;
    private Tally.@Nullable Partial partial;

    Groups(Frame frame, RowSet.Block block, boolean correlated, List<Expression> values) {
        boolean mayBeShort = Shortcuts.mayServe(block);
        this.frame = frame;
        this.block = block;
        this.aggregates = block.aggregates().toArray(new Summary[0]);
        this.results = new GroupRows(frame, block, values);
        this.join = new JoinPlan(frame, block, correlated, mayBeShort ? Demand.ANY_ORDER : Demand.EVERY_ROW);
        this.shortcuts = mayBeShort ? Shortcuts.of(frame, block, join) : null;
    }

    /** Tells whether groups that come in the order of their keys are in a query's order already. */
    static boolean comeInOrder(RowSet.Block block) {
        List<Rank> order = block.order();
        for (int i = 0; i < Math.min(order.size(), block.groups().size()); i++) {
            if (!order.get(i).equals(new Rank(block.groups().get(i), false, true))) {
                return false;
            }
        }
        return true;
    }

    @Override
    public Feed<@Nullable Object[]> open() {
        if (shortcuts != null) {
            return only(results.rowOfFigures(NO_KEYS, shortcuts.figures()));
        }
        if (block.groups().isEmpty() && !hasDistinct()) {
            Tally[] all = partial().fresh();
            try (JoinedRows rows = join.open()) {
                while (rows.advance()) {
                    addRow(all);
                }
            }
            return only(results.row(NO_KEYS, all));
        }
        Feed<Map.Entry<@Nullable Object[], Tally[]>> entries = grouped().groups();
        return new Feed<>() {
            @Override
            public @Nullable Object @Nullable [] next() {
                for (var entry = entries.next(); entry != null; entry = entries.next()) {
                    @Nullable Object[] row = results.row(entry.getKey(), entry.getValue());
                    if (row != null) {
                        return row;
                    }
                }
                return null;
            }

            @Override
            public void close() {
                entries.close();
            }
        };
    }

    @Override
    public void explain(Explanation out) {
        Explanation below = block.having() == null ? out : out.step("filter " + block.having());
        if (shortcuts != null) {
            shortcuts.explain(below);
        } else {
            String keys = block.groups().stream().map(Object::toString).collect(Collectors.joining(", "));
            join.explain(below.step(keys.isEmpty() ? "aggregate" : "group by " + keys));
        }
    }

    private Grouping<@Nullable Object[], Tally[]> grouped() {
        int width = block.groups().size();
        Scratch scratch = frame.run().scratch();
        Grouping<@Nullable Object[], Tally[]> groups = partial().groups(width, scratch);
        Grouping<@Nullable Object[], Object> distinct = hasDistinct() ? ValueGroups.set(width + 2, scratch) : null;
        if (width == 0) {
            groups.stateOf(NO_KEYS);
        }
        try (JoinedRows rows = join.open()) {
            while (rows.advance()) {
                @Nullable Object[] keys = results.keys();
                addRow(groups.stateOf(keys));
                if (distinct != null) {
                    addDistinctValues(keys, width, distinct);
                }
            }
        }
        if (distinct != null) {
            distinct.groupsInAnyOrder().map(Map.Entry::getKey).drain(entry -> {
                int aggregate = (Integer) Objects.requireNonNull(entry[width]);
                groups.stateOf(entry)[aggregate].add(Objects.requireNonNull(entry[width + 1]));
            });
        }
        return groups;
    }

    private void addRow(Tally[] tallies) {
        for (int i = 0; i < tallies.length; i++) {
            Object value =
                    aggregates[i].distinct() ? null : aggregates[i].value().evaluate(frame);
            if (value != null) {
                tallies[i].add(value);
            }
        }
    }

    private void addDistinctValues(@Nullable Object[] keys, int width, Grouping<@Nullable Object[], Object> distinct) {
        for (int i = 0; i < aggregates.length; i++) {
            Object value = aggregates[i].distinct() ? aggregates[i].value().evaluate(frame) : null;
            if (value != null) {
                @Nullable Object[] entry = Arrays.copyOf(keys, width + 2);
                entry[width] = i;
                entry[width + 1] = value;
                distinct.stateOf(entry);
            }
        }
    }

    private boolean hasDistinct() {
        for (Summary aggregate : aggregates) {
            if (aggregate.distinct()) {
                return true;
            }
        }
        return false;
    }

    private Tally.Partial partial() {
        if (partial == null) {
            partial = new Tally.Partial(
                    block.aggregates().stream().map(Summary::measure).toList());
        }
        return partial;
    }

    private static Feed<@Nullable Object[]> only(@Nullable Object @Nullable [] row) {
        return Feed.of(row == null ? List.of() : Collections.singletonList(row));
    }
}
