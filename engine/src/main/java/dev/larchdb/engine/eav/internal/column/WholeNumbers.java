package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/**
 * A column of bytes, shorts, ints or longs. Each is kept as its distance from the least, in as few bytes as the greatest
 * needs, so that the ids or the links of a leaf mostly fit in a cache line or two.
 */
final class WholeNumbers extends IdValues {
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final byte MISSING = 1;
    private static final byte AWAY = 2;

    private final ValueType type;
    private final int size;
    private final long least;
    private final int width;

    /** The distances, and behind them enough bytes to read the last as a whole word. */
    private final byte[] packed;

    /** For each row zero, or why it has no number. It is null if all have one. */
    private final byte @Nullable [] gaps;

    WholeNumbers(EncodedValues encoded) {
        super(encoded.codec);
        this.type = codec.type();
        this.size = encoded.size();
        long[] numbers = new long[size];
        long low = Long.MAX_VALUE;
        long high = Long.MIN_VALUE;
        byte[] found = null;
        KeyReader in = new KeyReader(new byte[0]);
        for (int row = 0; row < numbers.length; row++) {
            if (encoded.isHere(row)) {
                numbers[row] = encoded.read(row, in).longValue();
                low = Math.min(low, numbers[row]);
                high = Math.max(high, numbers[row]);
            } else {
                found = found == null ? new byte[numbers.length] : found;
                found[row] = encoded.shared(row) == null ? MISSING : AWAY;
            }
        }
        this.gaps = found;
        this.least = low;
        this.width = Math.max(1, Long.BYTES - Long.numberOfLeadingZeros(high - low) / Byte.SIZE);
        this.packed = new byte[size * width + Long.BYTES];
        for (int row = 0; row < size; row++) {
            WORD.set(packed, row * width, numbers[row] - low);
        }
    }

    static boolean holds(Codec codec) {
        ValueType type = codec.type();
        return type == Scalar.LONG || type == Scalar.INT || type == Scalar.SHORT || type == Scalar.BYTE;
    }

    long number(int row) {
        return least + ((long) WORD.get(packed, row * width) & (-1L >>> (Long.SIZE - Byte.SIZE * width)));
    }

    /** Returns the first of some rows whose number lies between two others or is elsewhere, or their end. */
    int firstBetween(long low, long high, int from, int to) {
        for (int row = from; row < to; row++) {
            int gap = gaps == null ? 0 : gaps[row];
            if (gap == 0 ? number(row) >= low && number(row) <= high : gap == AWAY) {
                return row;
            }
        }
        return to;
    }

    @Override
    @Nullable
    Object shared(int row) {
        if (gaps != null && gaps[row] != 0) {
            return gaps[row] == MISSING ? null : ELSEWHERE;
        }
        long number = number(row);
        if (type == Scalar.LONG) {
            return number;
        } else if (type == Scalar.INT) {
            return (int) number;
        } else if (type == Scalar.SHORT) {
            return (short) number;
        }
        return (byte) number;
    }

    @Override
    int weight() {
        return 64 + packed.length + (gaps == null ? 0 : 24 + size);
    }

    @Override
    int size() {
        return size;
    }

    @Override
    int compare(int row, SoughtId id) {
        return Long.compare(number(row), id.number());
    }

    @Override
    boolean isSame(int row, IdValues other, int otherRow) {
        return number(row) == ((WholeNumbers) other).number(otherRow);
    }

    @Override
    void write(int row, KeyWriter out) {
        out.longValue(number(row));
    }
}
