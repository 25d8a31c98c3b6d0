package dev.larchdb.engine.internal.tree;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * A head is the first eight of some bytes, padded with zeros, as a number whose signed order is theirs. Heads that
 * differ settle a comparison, and equal ones leave it open.
 */
final class KeyHeads {
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    private KeyHeads() {}

    static long of(byte[] key, int length) {
        return of(key, 0, length);
    }

    static long of(byte[] bytes, int from, int length) {
        long head = 0;
        if (from <= bytes.length - 8) {
            int half = 4 * Math.min(length, 8);
            // Two shifts, as one of 64 bits would do nothing.
            head = (long) WORD.get(bytes, from) & ~(-1L >>> half >>> half);
        } else if (bytes.length >= 8 && length > 0) {
            long last = (long) WORD.get(bytes, bytes.length - 8);
            head = (last << (8 * (from + 8 - bytes.length))) & ~(-1L >>> (8 * length));
        } else {
            for (int i = 0; i < length; i++) {
                head |= (bytes[from + i] & 0xFFL) << (56 - 8 * i);
            }
        }
        return head ^ Long.MIN_VALUE;
    }
}
