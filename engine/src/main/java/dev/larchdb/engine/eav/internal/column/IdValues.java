package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Objects;

/** A column that can hold ids. Where those are all there and in order, it can be searched. */
abstract sealed class IdValues extends ColumnValues permits WholeNumbers, EncodedValues {
    IdValues(Codec codec) {
        super(codec);
    }

    abstract int size();

    /** Returns the first row whose id is not less than the sought one, which may be the one past the last. */
    abstract int rank(SoughtId id);

    abstract boolean is(int row, SoughtId id);

    /** Tells whether a row has the same id as a row of another column of the same type. */
    abstract boolean isSame(int row, IdValues other, int otherRow);

    abstract void write(int row, KeyWriter out);

    final Object id(int row) {
        return Objects.requireNonNull(get(row));
    }
}
