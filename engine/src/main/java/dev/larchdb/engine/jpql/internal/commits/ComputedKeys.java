package dev.larchdb.engine.jpql.internal.commits;

import dev.larchdb.engine.internal.space.Ranges;
import java.util.Arrays;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Keys under one prefix that are computed from their positions, and ascend with them.
 *
 * @param start gives the start of the key at a position, which is enough to order it and may be cheaper than all of it
 * @param key gives the key at a position, or null if there is none
 * @param dense whether each position has a key
 */
@SuppressWarnings("ArrayRecordComponent") // It is never compared.
record ComputedKeys(
        byte[] prefix, long size, LongFunction<byte[]> start, LongFunction<byte @Nullable []> key, boolean dense) {

    static ComputedKeys dense(byte[] prefix, long size, LongFunction<byte[]> key) {
        return new ComputedKeys(prefix, size, key, key, true);
    }

    boolean covers(byte[] bound) {
        return bound.length >= prefix.length && Arrays.equals(bound, 0, prefix.length, prefix, 0, prefix.length);
    }

    /** Returns the first position from which on no key is less than a bound. */
    long position(byte[] bound) {
        if (Arrays.compareUnsigned(bound, prefix) <= 0) {
            return 0;
        } else if (Arrays.compareUnsigned(bound, Ranges.end(prefix)) >= 0) {
            return size;
        }
        long low = 0;
        long high = size;
        while (low < high) {
            long middle = (low + high) >>> 1;
            byte[] begun = start.apply(middle);
            int differs = Arrays.mismatch(begun, bound);
            byte[] whole = !dense && differs == begun.length ? key.apply(middle) : null;
            if (Arrays.compareUnsigned(whole == null ? begun : whole, bound) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }
}
