package dev.larchdb.engine.jpql.internal.execute;

import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.path.QueryContext;
import dev.larchdb.engine.eav.query.internal.scan.Hits;
import dev.larchdb.engine.internal.spill.Sorter;
import dev.larchdb.engine.jpql.internal.block.Rank;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The steps that order rows and drop their repeats. Each spills to scratch when it outgrows its memory. */
record RowSteps(QueryContext run) {
    /** Compares rows by their first values. */
    static Comparator<@Nullable Object[]> byValues(int width) {
        return (a, b) -> Values.compareRows(a, b, width);
    }

    /** Compares rows by ranks whose values lie in some columns. */
    static Comparator<@Nullable Object[]> byRanks(List<Rank> ranks, IntUnaryOperator columns) {
        int[] at = IntStream.range(0, ranks.size()).map(columns).toArray();
        return (a, b) -> {
            for (int i = 0; i < at.length; i++) {
                int order = ranks.get(i).direction().compare(a[at[i]], b[at[i]]);
                if (order != 0) {
                    return order;
                }
            }
            return 0;
        };
    }

    /** Sorts stably, and keeps only so many. */
    RowSource sorted(RowSource rows, Comparator<@Nullable Object[]> order, long keep, List<?> keys) {
        Supplier<String> description = () -> (keep == Hits.UNLIMITED ? "sort by " : "top " + keep + " by ")
                + keys.stream().map(Object::toString).collect(Collectors.joining(", "));
        return rows.then(description, input -> {
            Sorter<@Nullable Object[]> sorter = run.scratch().sorter(ValueForm.ARRAY, order, keep);
            input.drain(sorter::add);
            return sorter.sorted();
        });
    }

    /** Keeps the first of the rows that agree in their first values. */
    RowSource distinct(RowSource rows, int width) {
        return rows.then(
                () -> "distinct",
                input -> run.scratch().distinct(input, ValueForm.ARRAY, row -> row, ValueForm.ARRAY, byValues(width)));
    }
}
