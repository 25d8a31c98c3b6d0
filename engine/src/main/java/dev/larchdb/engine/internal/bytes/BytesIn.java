package dev.larchdb.engine.internal.bytes;

import java.nio.ByteBuffer;
import java.util.Arrays;

/** Reads what {@link BytesOut} wrote. Whatever is out of bounds gives an {@link IllegalArgumentException}. */
public final class BytesIn {
    private final byte[] bytes;
    private final int end;
    private int position;

    public BytesIn(byte[] bytes) {
        this(bytes, 0, bytes.length);
    }

    public BytesIn(byte[] bytes, int from, int to) {
        this.bytes = bytes;
        this.position = from;
        this.end = to;
    }

    public int oneByte() {
        if (position >= end) {
            throw new IllegalArgumentException("it ends too early");
        }
        return bytes[position++] & 0xFF;
    }

    /** Reads a number that is not negative. */
    public long number() {
        long value = 0;
        for (int shift = 0; shift < 63; shift += 7) {
            int next = oneByte();
            value |= (long) (next & 0x7F) << shift;
            if (next < 0x80) {
                return value;
            }
        }
        throw new IllegalArgumentException("a number is too long");
    }

    public int numberUpTo(int max) {
        int small = position < end ? bytes[position] : -1;
        if (small >= 0 && small <= max) {
            position++;
            return small;
        }
        return anyNumberUpTo(max);
    }

    private int anyNumberUpTo(int max) {
        long value = number();
        if (value > max) {
            throw new IllegalArgumentException("found " + value + " where at most " + max + " is possible");
        }
        return (int) value;
    }

    /** Reads a number and adds it to one that was read before. */
    public long numberAfter(long base) {
        long sum = base + number();
        require(sum >= 0, "a number is too large");
        return sum;
    }

    /** Reads the number of things that follow, each of which takes a byte at least. */
    public int count() {
        return numberUpTo(remaining());
    }

    public byte[] counted() {
        int start = skip(count());
        return Arrays.copyOfRange(bytes, start, position);
    }

    public long int64() {
        return ByteBuffer.wrap(bytes).getLong(skip(Long.BYTES));
    }

    public void require(boolean condition, String problem) {
        if (!condition) {
            throw new IllegalArgumentException(problem);
        }
    }

    /** Moves past some bytes, and returns where in {@link #buffer()} they start. */
    public int skip(int count) {
        if (count > remaining()) {
            throw new IllegalArgumentException("it ends too early");
        }
        position += count;
        return position - count;
    }

    public byte[] buffer() {
        return bytes;
    }

    public int position() {
        return position;
    }

    public int remaining() {
        return end - position;
    }

    public void requireEnd() {
        if (position != end) {
            throw new IllegalArgumentException("there are bytes after its end");
        }
    }
}
