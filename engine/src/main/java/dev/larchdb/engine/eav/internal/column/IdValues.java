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

    /** Compares a row's id with the sought one. */
    abstract int compare(int row, SoughtId id);

    /** Returns the first row whose id is not less than the sought one, which may be the one past the last. */
    final int rank(SoughtId id) {
        int low = 0;
        for (int length = size(); length > 0; length >>>= 1) {
            int half = length >>> 1;
            low = compare(low + half, id) < 0 ? low + length - half : low;
        }
        return low;
    }

    /** Tells whether a guess is an id's {@link #rank}. */
    final boolean isRank(int row, SoughtId id) {
        return row > 0 && row < size() && compare(row - 1, id) < 0 && compare(row, id) >= 0;
    }

    final boolean is(int row, SoughtId id) {
        return compare(row, id) == 0;
    }

    /** Tells whether a row has the same id as a row of another column of the same type. */
    abstract boolean isSame(int row, IdValues other, int otherRow);

    abstract void write(int row, KeyWriter out);

    final Object id(int row) {
        return Objects.requireNonNull(get(row));
    }
}
