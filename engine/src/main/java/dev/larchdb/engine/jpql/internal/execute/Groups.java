package dev.larchdb.engine.jpql.internal.execute;

import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.internal.spill.Grouping;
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
 * <p>A value of a distinct aggregate is an entry of its own, keyed by the group, the aggregate and the value. So it can
 * spill as groups do, and it comes out once, right behind its group.
 */
final class Groups implements RowSource {
    private final Frame frame;
    private final RowSet.Block block;
    private final List<Expression> values;
    private final JoinPlan join;
    private boolean withDistinct;
    private final @Nullable Shortcuts shortcuts;

    Groups(Frame frame, RowSet.Block block, boolean correlated, List<Expression> values) {
        this.frame = frame;
        this.block = block;
        this.values = values;
        this.join = new JoinPlan(frame, block, correlated, Demand.ANY_ORDER);
        this.shortcuts = Shortcuts.of(frame, block, join);
    }

    @Override
    public Feed<@Nullable Object[]> open() {
        if (shortcuts != null) {
            return only(row(shortcuts.figures()));
        }
        withDistinct = block.aggregates().stream().anyMatch(Summary::distinct);
        if (block.groups().isEmpty() && !withDistinct) {
            GroupState all = GroupState.empty(block);
            forEachRow(() -> add(all));
            return only(row(all));
        }
        int width = block.groups().size();
        Grouping<@Nullable Object[], GroupState> groups = frame.run()
                .scratch()
                .grouping(
                        ValueForm.ARRAY,
                        RowSteps.byValues(width + (withDistinct ? 2 : 0)),
                        GroupState.form(block),
                        () -> GroupState.empty(block),
                        GroupState::merge);
        if (width == 0) {
            groups.stateOf(new Object[2]);
        }
        forEachRow(() -> add(groups));
        Feed<Map.Entry<@Nullable Object[], GroupState>> entries = groups.groups();
        return new Feed<>() {
            private Map.@Nullable Entry<@Nullable Object[], GroupState> ahead = entries.next();

            @Override
            public @Nullable Object @Nullable [] next() {
                while (ahead != null) {
                    GroupState group = ahead.getValue();
                    for (ahead = entries.next();
                            withDistinct && ahead != null && ahead.getKey()[width] instanceof Integer number;
                            ahead = entries.next()) {
                        group.tallies()[number].add(Objects.requireNonNull(ahead.getKey()[width + 1]));
                    }
                    @Nullable Object[] row = row(group);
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
            join.explain(below.step(
                    block.groups().isEmpty()
                            ? "aggregate"
                            : "group by "
                                    + block.groups().stream()
                                            .map(Object::toString)
                                            .collect(Collectors.joining(", "))));
        }
    }

    private void forEachRow(Runnable action) {
        try (JoinedRows rows = join.open()) {
            while (rows.advance()) {
                action.run();
            }
        }
    }

    private void add(Grouping<@Nullable Object[], GroupState> groups) {
        int width = block.groups().size();
        @Nullable Object[] key = SelectList.evaluate(block.groups(), frame);
        key = withDistinct ? Arrays.copyOf(key, width + 2) : key;
        GroupState group = groups.stateOf(key);
        group.sampleOnce(block.from(), frame);
        add(group);
        for (int i = 0; withDistinct && i < block.aggregates().size(); i++) {
            Summary aggregate = block.aggregates().get(i);
            Object value = aggregate.distinct() ? aggregate.value().evaluate(frame) : null;
            if (value != null) {
                @Nullable Object[] entry = key.clone();
                entry[width] = i;
                entry[width + 1] = value;
                groups.stateOf(entry);
            }
        }
    }

    private void add(GroupState group) {
        for (int i = 0; i < group.tallies().length; i++) {
            Summary aggregate = block.aggregates().get(i);
            Object value = aggregate.distinct() ? null : aggregate.value().evaluate(frame);
            if (value != null) {
                group.tallies()[i].add(value);
            }
        }
    }

    private @Nullable Object @Nullable [] row(GroupState group) {
        @Nullable Object[] figures = new Object[group.tallies().length];
        Arrays.setAll(figures, i -> block.aggregates().get(i).typed(group.tallies()[i].result()));
        group.restore(block.from(), frame);
        return row(figures);
    }

    /** Returns the row of a group, or null if the having clause drops it. */
    private @Nullable Object @Nullable [] row(@Nullable Object[] figures) {
        @Nullable Object[] ofOuterQuery = frame.swapAggregates(figures);
        @Nullable
        Object[] row =
                block.having() == null || block.having().holds(frame) ? SelectList.evaluate(values, frame) : null;
        frame.swapAggregates(ofOuterQuery);
        return row;
    }

    private static Feed<@Nullable Object[]> only(@Nullable Object @Nullable [] row) {
        return Feed.of(row == null ? List.of() : Collections.singletonList(row));
    }
}
