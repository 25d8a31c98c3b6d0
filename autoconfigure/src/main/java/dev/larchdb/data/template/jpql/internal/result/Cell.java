package dev.larchdb.data.template.jpql.internal.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes one object of a row. */
@FunctionalInterface
interface Cell {
    @Nullable
    Object read(@Nullable Object[] row, RowContext context);

    static @Nullable Object[] readAll(List<Cell> cells, @Nullable Object[] row, RowContext context) {
        @Nullable Object[] values = new Object[cells.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = cells.get(i).read(row, context);
        }
        return values;
    }
}
