package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import org.jspecify.annotations.Nullable;

/** A column of bytes, shorts, ints or longs. */
final class WholeNumbers extends IdValues {
    private static final byte MISSING = 1;
    private static final byte AWAY = 2;

    private final ValueType type;
    private final long[] numbers;

    /** For each row zero, or why it has no number. It is null if all have one. */
    private final byte @Nullable [] gaps;

    WholeNumbers(EncodedValues encoded) {
        super(encoded.codec);
        this.type = codec.type();
        this.numbers = new long[encoded.size()];
        byte[] found = null;
        KeyReader in = new KeyReader(new byte[0]);
        for (int row = 0; row < numbers.length; row++) {
            if (encoded.isHere(row)) {
                numbers[row] = encoded.read(row, in).longValue();
            } else {
                found = found == null ? new byte[numbers.length] : found;
                found[row] = encoded.shared(row) == null ? MISSING : AWAY;
            }
        }
        this.gaps = found;
    }

    static boolean holds(Codec codec) {
        ValueType type = codec.type();
        return type == Scalar.LONG || type == Scalar.INT || type == Scalar.SHORT || type == Scalar.BYTE;
    }

    long number(int row) {
        return numbers[row];
    }

    @Override
    @Nullable
    Object shared(int row) {
        if (gaps != null && gaps[row] != 0) {
            return gaps[row] == MISSING ? null : ELSEWHERE;
        }
        long number = numbers[row];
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
        return 64 + numbers.length * (gaps == null ? 8 : 9);
    }

    @Override
    int size() {
        return numbers.length;
    }

    @Override
    int rank(SoughtId id) {
        long sought = id.number();
        int low = 0;
        for (int length = numbers.length; length > 0; ) {
            int half = length >>> 1;
            low = numbers[low + half] < sought ? low + length - half : low;
            length = half;
        }
        return low;
    }

    @Override
    boolean is(int row, SoughtId id) {
        return numbers[row] == id.number();
    }

    @Override
    boolean isSame(int row, IdValues other, int otherRow) {
        return numbers[row] == ((WholeNumbers) other).numbers[otherRow];
    }

    @Override
    void write(int row, KeyWriter out) {
        out.longValue(numbers[row]);
    }
}
