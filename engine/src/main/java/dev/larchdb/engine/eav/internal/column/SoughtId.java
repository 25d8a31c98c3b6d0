package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;

/** An id that is being looked up under a prefix. It is encoded only if something asks for its key. */
final class SoughtId {
    private final Codec codec;
    private final boolean whole;
    private final KeyWriter key;
    private final int start;
    private long number;
    private boolean encoded;

    SoughtId(byte[] prefix, Codec codec) {
        this.codec = codec;
        this.whole = WholeNumbers.holds(codec);
        this.key = new KeyWriter().raw(prefix);
        this.start = prefix.length;
    }

    /** Takes an id of the codec's type. */
    SoughtId set(Object id) {
        encoded = !whole;
        if (whole) {
            number = id instanceof Long plain ? plain : ((Number) id).longValue();
        } else {
            codec.write(key.truncate(start), id);
        }
        return this;
    }

    boolean isWhole() {
        return whole;
    }

    long number() {
        return number;
    }

    /** Returns the prefix and the id, which the caller must not change. */
    KeyWriter key() {
        if (!encoded) {
            key.truncate(start).longValue(number);
            encoded = true;
        }
        return key;
    }

    /** Compares some bytes with the encoded id. */
    int locate(byte[] bytes, int from, int to) {
        return Arrays.compareUnsigned(bytes, from, to, key().buffer(), start, key.length());
    }
}
