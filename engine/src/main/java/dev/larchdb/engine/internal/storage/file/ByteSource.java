package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.DamagedDatabaseException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.IntFunction;

/** Reads what a {@link ByteSink} wrote. It trusts none of it, and never allocates more than it was given. */
final class ByteSource {
    /** No stored number comes near this, so the sum of a few cannot overflow. */
    private static final long MAX_NUMBER = 1L << 60;

    private final byte[] bytes;
    private final int end;
    private final IntFunction<String> place;
    private int position;

    /** Reads the given part of the array; {@code place} says where an index of the array lies on disk. */
    ByteSource(byte[] bytes, int start, int end, IntFunction<String> place) {
        this.bytes = bytes;
        this.position = start;
        this.end = end;
        this.place = place;
    }

    int position() {
        return position;
    }

    boolean hasMore() {
        return position < end;
    }

    long varint() {
        long value = 0;
        for (int shift = 0; shift < 63 && position < end; shift += 7) {
            byte next = bytes[position++];
            value |= (next & 0x7FL) << shift;
            if (next >= 0) {
                require(value <= MAX_NUMBER, "a number is too large");
                return value;
            }
        }
        throw damage("a number does not end");
    }

    /** Reads a varint and adds it to a number that was read before. */
    long after(long base) {
        long sum = base + varint();
        require(sum <= MAX_NUMBER, "a number is too large");
        return sum;
    }

    /** Reads the number of things that follow, each of which takes a byte at least. */
    int count() {
        long count = varint();
        require(count <= end - position, "a count exceeds the bytes that follow");
        return (int) count;
    }

    long int64() {
        require(end - position >= Long.BYTES, "a number does not end");
        position += Long.BYTES;
        return ByteBuffer.wrap(bytes).getLong(position - Long.BYTES);
    }

    byte[] counted() {
        int count = count();
        position += count;
        return Arrays.copyOfRange(bytes, position - count, position);
    }

    void require(boolean condition, String problem) {
        if (!condition) {
            throw damage(problem);
        }
    }

    private DamagedDatabaseException damage(String problem) {
        return new DamagedDatabaseException(place.apply(position), problem);
    }
}
