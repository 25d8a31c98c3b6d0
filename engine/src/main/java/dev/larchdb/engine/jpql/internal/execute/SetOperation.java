package dev.larchdb.engine.jpql.internal.execute;

import dev.larchdb.engine.eav.internal.value.ValueGroups;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.plan.Explanation;
import dev.larchdb.engine.internal.spill.Feed;
import dev.larchdb.engine.internal.spill.Form;
import dev.larchdb.engine.internal.spill.Grouping;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import dev.larchdb.engine.jpql.internal.block.RowSet;
import dev.larchdb.engine.jpql.internal.syntax.Statement;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Union, intersection or difference, in which nulls count as equal. {@code union all} gives the rows of one side and then
 * those of the other. The others count each row on either side, and give their rows in the order of their values.
 */
record SetOperation(QueryContext run, RowSet.Combined table, RowSource left, RowSource right) implements RowSource {
    private static final Form<long[]> COUNTS = new Form<>() {
        @Override
        public long weigh(long[] counts) {
            return 32;
        }

        @Override
        public void write(KeyWriter out, long[] counts) {
            out.longValue(counts[0]).longValue(counts[1]);
        }

        @Override
        public long[] read(KeyReader in) {
            return new long[] {in.longValue(), in.longValue()};
        }
    };

    static boolean keepsOrder(RowSet.Combined table) {
        return table.all() && table.operator() == Statement.SetOperator.UNION;
    }

    @Override
    public Feed<@Nullable Object[]> open() {
        return keepsOrder(table) ? oneAfterTheOther() : counted();
    }

    @Override
    public void explain(Explanation out) {
        Explanation sides = out.step(table.operator().name().toLowerCase(Locale.ROOT) + (table.all() ? " all" : ""));
        left.explain(sides);
        right.explain(sides);
    }

    private Feed<@Nullable Object[]> oneAfterTheOther() {
        return new Feed<>() {
            private Feed<@Nullable Object[]> side = left.open();
            private boolean last;

            @Override
            public @Nullable Object @Nullable [] next() {
                @Nullable Object[] row = side.next();
                if (row != null || last) {
                    return row;
                }
                side.close();
                side = right.open();
                last = true;
                return side.next();
            }

            @Override
            public void close() {
                side.close();
            }
        };
    }

    private Feed<@Nullable Object[]> counted() {
        Grouping<@Nullable Object[], long[]> counts =
                ValueGroups.byFirst(table.values().size(), run.scratch(), COUNTS, () -> new long[2], (a, b) ->
                        new long[] {a[0] + b[0], a[1] + b[1]});
        left.open().drain(row -> counts.stateOf(row)[0]++);
        right.open().drain(row -> counts.stateOf(row)[1]++);
        Feed<Map.Entry<@Nullable Object[], long[]>> entries = counts.groups();
        return new Feed<>() {
            private @Nullable Object[] row = {};
            private long left;

            @Override
            public @Nullable Object @Nullable [] next() {
                while (left <= 0) {
                    Map.Entry<@Nullable Object[], long[]> entry = entries.next();
                    if (entry == null) {
                        return null;
                    }
                    row = entry.getKey();
                    left = copies(entry.getValue()[0], entry.getValue()[1]);
                }
                left--;
                return row;
            }

            @Override
            public void close() {
                entries.close();
            }
        };
    }

    private long copies(long onLeft, long onRight) {
        long a = table.all() ? onLeft : Math.min(1, onLeft);
        return switch (table.operator()) {
            case UNION -> 1;
            case INTERSECT -> Math.min(a, onRight);
            case EXCEPT -> a - onRight;
        };
    }
}
