package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A column of values as they are stored, one behind the other. Every column starts so. Those of mutable values stay so,
 * and those of ids that are no whole numbers, whose order is that of their bytes.
 */
final class EncodedValues extends IdValues {
    private final byte[] bytes;

    /** Where each row's value starts, and then where the last ends. A missing value is empty. */
    private final int[] starts;

    private EncodedValues(Codec codec, byte[] bytes, int[] starts) {
        super(codec);
        this.bytes = bytes;
        this.starts = starts;
    }

    /** Tells whether a row has a value, and that is in this leaf. */
    boolean isHere(int row) {
        return starts[row] < starts[row + 1] && bytes[starts[row]] != (byte) EncodedRow.CHUNKED;
    }

    int length(int row) {
        return starts[row + 1] - starts[row];
    }

    /** Returns the first of some rows whose bytes hold a needle or whose value is elsewhere, or their end. */
    int firstWith(Needle needle, int from, int to) {
        int found = needle.find(bytes, starts[from], starts[to]);
        int row = from;
        // Only the mark of a value that is elsewhere is a text of one byte.
        while (row < to && starts[row + 1] <= found && length(row) != 1) {
            row++;
        }
        return row;
    }

    KeyReader read(int row, KeyReader in) {
        return in.reset(bytes, starts[row], starts[row + 1]);
    }

    @Override
    @Nullable
    Object shared(int row) {
        return starts[row] == starts[row + 1] ? null : ELSEWHERE;
    }

    @Override
    @Nullable
    Object get(int row) {
        return isHere(row) ? codec.read(new KeyReader(bytes, starts[row], starts[row + 1])) : shared(row);
    }

    @Override
    int weight() {
        return 64 + bytes.length + 4 * starts.length;
    }

    @Override
    int size() {
        return starts.length - 1;
    }

    @Override
    int compare(int row, SoughtId id) {
        return id.locate(bytes, starts[row], starts[row + 1]);
    }

    @Override
    boolean isSame(int row, IdValues other, int otherRow) {
        EncodedValues that = (EncodedValues) other;
        return Arrays.equals(
                bytes, starts[row], starts[row + 1], that.bytes, that.starts[otherRow], that.starts[otherRow + 1]);
    }

    @Override
    void write(int row, KeyWriter out) {
        out.raw(bytes, starts[row], starts[row + 1]);
    }

    /** Gathers a column in the order of its rows. A row that is passed over has no value. */
    static final class Builder {
        private final Codec codec;
        private final KeyWriter bytes = new KeyWriter();
        private int[] starts = new int[64];
        private int size;

        Builder(Codec codec) {
            this.codec = codec;
        }

        int size() {
            return size;
        }

        /** Returns how long the last value is if some bytes start with it, and else 0. */
        int lastAt(byte[] key, int from, int to) {
            int start = size == 0 ? 0 : starts[size - 1];
            int length = bytes.length() - start;
            byte[] last = bytes.buffer();
            int same = 0;
            while (same < length && from + same < to && last[start + same] == key[from + same]) {
                same++;
            }
            return same == length ? length : 0;
        }

        void set(int row, byte[] key, int from, int to) {
            padTo(row + 1);
            starts[size] = bytes.raw(key, from, to).length();
        }

        /** Notes that a row's value is not known from this leaf, unless it has been set. */
        void setElsewhere(int row) {
            if (row >= size) {
                padTo(row + 1);
                starts[size] = bytes.raw(EncodedRow.CHUNKED).length();
            }
        }

        /** Ends a column of ids. */
        IdValues ids() {
            EncodedValues encoded = end(size);
            return WholeNumbers.holds(codec) ? new WholeNumbers(encoded) : encoded;
        }

        /** Ends a column of so many rows. */
        ColumnValues values(int rows, Interner interner) {
            EncodedValues encoded = end(rows);
            if (WholeNumbers.holds(codec)) {
                return new WholeNumbers(encoded);
            }
            return SharedValues.holds(codec) ? new SharedValues(encoded, interner) : encoded;
        }

        private EncodedValues end(int rows) {
            padTo(rows);
            return new EncodedValues(codec, bytes.toBytes(), Arrays.copyOf(starts, rows + 1));
        }

        private void padTo(int rows) {
            if (rows >= starts.length) {
                starts = Arrays.copyOf(starts, 2 * rows);
            }
            while (size < rows) {
                starts[++size] = bytes.length();
            }
        }
    }
}
