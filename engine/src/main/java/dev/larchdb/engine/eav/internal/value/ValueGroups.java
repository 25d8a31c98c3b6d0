package dev.larchdb.engine.eav.internal.value;

import dev.larchdb.engine.internal.spill.Form;
import dev.larchdb.engine.internal.spill.Grouping;
import dev.larchdb.engine.internal.spill.Scratch;
import java.util.function.BinaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes the tables in which criteria and JPQL alike group rows of stored values. */
public final class ValueGroups {
    private ValueGroups() {}

    /** Returns a table of which only the keys matter. */
    public static Grouping<@Nullable Object[], Object> set(int width, Scratch scratch) {
        return byFirst(width, scratch, ValueForm.VALUE, () -> true, (earlier, later) -> earlier);
    }

    /** Returns a table with one state for all rows that agree in their first values. */
    public static <S> Grouping<@Nullable Object[], S> byFirst(
            int width, Scratch scratch, Form<S> states, Supplier<S> fresh, BinaryOperator<S> merge) {
        return scratch.grouping(
                ValueForm.ARRAY,
                row -> Values.hashRow(row, width),
                (a, b) -> Values.compareRows(a, b, width),
                states,
                fresh,
                merge);
    }
}
