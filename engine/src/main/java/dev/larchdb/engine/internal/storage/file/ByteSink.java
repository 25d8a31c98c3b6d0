package dev.larchdb.engine.internal.storage.file;

import java.util.Arrays;

/** A growing array of big-endian numbers, varints (seven bits to a byte, the lowest first) and bytes. */
final class ByteSink {
    private byte[] bytes = new byte[64];
    private int size;

    ByteSink varint(long value) {
        makeRoom(10);
        long rest = value;
        for (; (rest & ~0x7FL) != 0; rest >>>= 7) {
            bytes[size++] = (byte) (rest | 0x80);
        }
        bytes[size++] = (byte) rest;
        return this;
    }

    ByteSink int32(int value) {
        makeRoom(Integer.BYTES);
        for (int shift = 24; shift >= 0; shift -= 8) {
            bytes[size++] = (byte) (value >>> shift);
        }
        return this;
    }

    ByteSink int64(long value) {
        return int32((int) (value >>> 32)).int32((int) value);
    }

    ByteSink raw(byte[] more) {
        makeRoom(more.length);
        System.arraycopy(more, 0, bytes, size, more.length);
        size += more.length;
        return this;
    }

    /** Adds the bytes after their count. */
    ByteSink counted(byte[] more) {
        return varint(more.length).raw(more);
    }

    /** Returns the array in use, whose first {@link #size()} bytes count. */
    byte[] array() {
        return bytes;
    }

    int size() {
        return size;
    }

    byte[] toArray() {
        return Arrays.copyOf(bytes, size);
    }

    void clear() {
        size = 0;
    }

    void trim() {
        bytes = toArray();
    }

    private void makeRoom(int more) {
        if (more > bytes.length - size) {
            bytes = Arrays.copyOf(bytes, Math.max(Math.addExact(size, more), size + size / 2));
        }
    }
}
