package dev.larchdb.engine.internal.salvage;

import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Ranges of keys that do not overlap, each from one key up to, but without, another. */
public final class KeyRanges {
    private final NavigableMap<byte[], byte[]> ends = new TreeMap<>(Arrays::compareUnsigned);

    static KeyRanges all() {
        KeyRanges all = new KeyRanges();
        all.add(new byte[] {0}, Ranges.END_OF_KEYS);
        return all;
    }

    /** Adds a range that lies after all the others. */
    void add(byte[] from, byte[] to) {
        Map.Entry<byte[], byte[]> last = ends.lastEntry();
        ends.put(last != null && Arrays.equals(last.getValue(), from) ? last.getKey() : from, to);
    }

    public boolean isEmpty() {
        return ends.isEmpty();
    }

    boolean contains(byte[] key) {
        return endsAfter(ends.floorEntry(key), key);
    }

    /** Tells whether a key that starts with a prefix could be in a range. */
    public boolean touches(byte[] prefix) {
        return endsAfter(ends.lowerEntry(new KeyWriter().raw(prefix).toUpperBound()), prefix);
    }

    public void forEach(BiConsumer<byte[], byte[]> action) {
        ends.forEach(action);
    }

    private static boolean endsAfter(Map.@Nullable Entry<byte[], byte[]> range, byte[] key) {
        return range != null && Arrays.compareUnsigned(key, range.getValue()) < 0;
    }
}
