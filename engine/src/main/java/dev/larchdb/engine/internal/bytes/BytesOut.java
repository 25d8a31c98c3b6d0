package dev.larchdb.engine.internal.bytes;

import java.util.Arrays;

/** A growing buffer. A number takes seven bits to a byte, lowest first, with the top bit set on all but the last. */
public final class BytesOut {
    private byte[] bytes;
    private int length;

    public BytesOut(int capacity) {
        bytes = new byte[capacity];
    }

    public BytesOut oneByte(int value) {
        reserve(1);
        bytes[length++] = (byte) value;
        return this;
    }

    public BytesOut number(long value) {
        reserve(10);
        long rest = value;
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            bytes[length++] = (byte) (rest | 0x80);
        }
        bytes[length++] = (byte) rest;
        return this;
    }

    public BytesOut bytes(byte[] source, int from, int count) {
        reserve(count);
        System.arraycopy(source, from, bytes, length, count);
        length += count;
        return this;
    }

    public BytesOut bytes(byte[] source) {
        return bytes(source, 0, source.length);
    }

    /** Adds the bytes after their count. */
    public BytesOut counted(byte[] source) {
        return number(source.length).bytes(source);
    }

    /** Adds four bytes, the highest first. */
    public BytesOut int32(int value) {
        return oneByte(value >>> 24).oneByte(value >>> 16).oneByte(value >>> 8).oneByte(value);
    }

    public BytesOut int64(long value) {
        return int32((int) (value >>> 32)).int32((int) value);
    }

    /** Returns the buffer, of which the first {@link #length()} bytes are written. */
    public byte[] buffer() {
        return bytes;
    }

    public int length() {
        return length;
    }

    public void truncate(int newLength) {
        length = newLength;
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, length);
    }

    private void reserve(int more) {
        if (more > bytes.length - length) {
            bytes = Arrays.copyOf(bytes, Math.max(length + more + 64, length + (length >> 1) + 256));
        }
    }
}
