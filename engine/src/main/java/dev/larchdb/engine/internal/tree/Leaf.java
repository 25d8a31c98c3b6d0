package dev.larchdb.engine.internal.tree;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * The operations on a leaf, which in memory is one array with no object for any key.
 *
 * <pre>
 * count, prefix length, heap bytes, garbage bytes, last insert + 1, length of the run of inserts   2 bytes each
 * the {@link Signposts}
 * the prefix that all keys share
 * a slot for each key, in order: the distance of its entry from the array's end                    2 bytes each
 * free space
 * the heap of entries, in any order: the suffix's length (2 bytes from 128 up), then the suffix
 * </pre>
 */
final class Leaf {
    /** The size past which a leaf splits. A split among the longest keys may leave a few bytes more. */
    static final int MAX_BYTES = 4096 + Signposts.BYTES;

    static final int HEADER = 12 + Signposts.BYTES;

    private static final VarHandle CHAR = MethodHandles.byteArrayViewVarHandle(char[].class, ByteOrder.nativeOrder());
    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final int COUNT = 0;
    private static final int PREFIX = 2;
    private static final int HEAP = 4;
    private static final int GARBAGE = 6;
    private static final int AFTER_INSERT = 8;
    private static final int RUN = 10;

    private Leaf() {}

    /** Returns a leaf with no keys yet, whose prefix is the start of the given bytes. */
    static byte[] blank(byte[] prefix, int offset, int prefixLength, int capacity) {
        byte[] leaf = new byte[capacity];
        set(leaf, PREFIX, prefixLength);
        System.arraycopy(prefix, offset, leaf, HEADER, prefixLength);
        return leaf;
    }

    static int count(byte[] leaf) {
        return get(leaf, COUNT);
    }

    static int prefixLength(byte[] leaf) {
        return get(leaf, PREFIX);
    }

    /** Returns the size that the leaf would have with no free space and no garbage. */
    static int usedBytes(byte[] leaf) {
        return leaf.length - freeBytes(leaf) - get(leaf, GARBAGE);
    }

    static int freeBytes(byte[] leaf) {
        return leaf.length - get(leaf, HEAP) - slot(leaf, count(leaf));
    }

    /** Returns what a key takes, slot included, given the length of its suffix. */
    static int bytesFor(int suffixLength) {
        return suffixLength + (suffixLength < 0x80 ? 3 : 4);
    }

    /** Returns the place of a key's entry. */
    static int entry(byte[] leaf, int index) {
        return entryAt(leaf, slot(leaf, index));
    }

    /** Returns the place of the entry that the slot at a place points to. */
    private static int entryAt(byte[] leaf, int slot) {
        return leaf.length - get(leaf, slot);
    }

    static int suffixLength(byte[] leaf, int entry) {
        int first = leaf[entry];
        return first >= 0 ? first : (first & 0x7F) << 8 | (leaf[entry + 1] & 0xFF);
    }

    static int suffixStart(byte[] leaf, int entry) {
        return entry + (leaf[entry] >= 0 ? 1 : 2);
    }

    /** Returns the head of a key's suffix. */
    static long head(byte[] leaf, int index) {
        int entry = entry(leaf, index);
        return KeyHeads.of(leaf, suffixStart(leaf, entry), suffixLength(leaf, entry));
    }

    static int keyLength(byte[] leaf, int index) {
        return prefixLength(leaf) + suffixLength(leaf, entry(leaf, index));
    }

    static byte[] key(byte[] leaf, int index) {
        byte[] key = new byte[keyLength(leaf, index)];
        copyKey(leaf, index, 0, key, 0);
        return key;
    }

    /** Copies a key without its first {@code skip} bytes. */
    static void copyKey(byte[] leaf, int index, int skip, byte[] target, int offset) {
        int fromPrefix = prefixLength(leaf) - skip;
        int entry = entry(leaf, index);
        int start = suffixStart(leaf, entry);
        int length = suffixLength(leaf, entry);
        if (fromPrefix > 0) {
            System.arraycopy(leaf, HEADER + skip, target, offset, fromPrefix);
            System.arraycopy(leaf, start, target, offset + fromPrefix, length);
        } else {
            System.arraycopy(leaf, start - fromPrefix, target, offset, length + fromPrefix);
        }
    }

    /** Puts the prefix without its first bytes at the start of a key. A short one, as most are, takes a single step. */
    static void copyPrefix(byte[] leaf, int skip, byte[] key) {
        int bytes = prefixLength(leaf) - skip;
        if (bytes < Long.BYTES && key.length >= Long.BYTES) {
            long kept = -1L << (8 * bytes);
            long prefix = (long) WORD.get(leaf, HEADER + skip);
            WORD.set(key, 0, ((long) WORD.get(key, 0) & kept) | (prefix & ~kept));
        } else {
            System.arraycopy(leaf, HEADER + skip, key, 0, bytes);
        }
    }

    /** Returns the key's index, or the complement of the index that it would have. */
    static int search(byte[] leaf, byte[] key, int length) {
        return search(leaf, key, length, stretchFor(leaf, key, length));
    }

    /** Returns the indexes between which a key belongs, as far as the header tells: the first, then the end, 16 bits each. */
    static int stretchFor(byte[] leaf, byte[] key, int length) {
        int prefix = prefixLength(leaf);
        int order = compare(leaf, HEADER, prefix, key, 0, Math.min(prefix, length));
        if (order != 0) {
            return order > 0 ? 0 : count(leaf) << 16 | count(leaf);
        }
        int passed = Signposts.passed(leaf, KeyHeads.of(key, prefix, length - prefix));
        int first = passed == 0 ? 0 : Signposts.rank(leaf, passed - 1);
        return first << 16 | (passed == Signposts.COUNT ? count(leaf) : Signposts.rank(leaf, passed));
    }

    /** Reads the first and the last slot of a stretch, so that the processor fetches them, and returns their sum. */
    static int touchSlots(byte[] leaf, int stretch) {
        return leaf[slot(leaf, stretch >>> 16) - 1] + leaf[slot(leaf, stretch & 0xFFFF) - 1];
    }

    /** Reads bytes from all over a stretch, so that the processor fetches it, and returns their sum. */
    static int touch(byte[] leaf, int stretch) {
        int first = stretch >>> 16;
        int size = (stretch & 0xFFFF) - first - 1;
        if (size < 0) {
            return 0;
        }
        int slots = slot(leaf, first);
        return leaf[entryAt(leaf, slots)]
                + leaf[entryAt(leaf, slots + 2 * (size >> 2))]
                + leaf[entryAt(leaf, slots + 2 * (size >> 1))]
                + leaf[entryAt(leaf, slots + 2 * (size - (size >> 2)))]
                + leaf[entryAt(leaf, slots + 2 * size)];
    }

    static int search(byte[] leaf, byte[] key, int length, int stretch) {
        int low = stretch >>> 16;
        int high = (stretch & 0xFFFF) - 1;
        if (low > high) {
            return ~low;
        }
        int prefix = prefixLength(leaf);
        int slots = HEADER + prefix;
        long head = KeyHeads.of(key, prefix, length - prefix);
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int entry = entryAt(leaf, slots + 2 * middle);
            int start = suffixStart(leaf, entry);
            int suffix = suffixLength(leaf, entry);
            long other = KeyHeads.of(leaf, start, suffix);
            int order = other != head
                    ? Long.compare(other, head)
                    : compare(leaf, start, suffix, key, prefix, length - prefix);
            if (order < 0) {
                low = middle + 1;
            } else if (order > 0) {
                high = middle - 1;
            } else {
                return middle;
            }
        }
        return ~low;
    }

    /** Returns the number of keys that are less than the given one. */
    static int rank(byte[] leaf, byte[] key, int length) {
        int index = search(leaf, key, length);
        return index < 0 ? ~index : index;
    }

    /** Tells whether a key shares the prefix, and lies between the key before an index and any that is at it. */
    static boolean belongsAt(byte[] leaf, int index, byte[] key, int length) {
        return sharesPrefix(leaf, key, length)
                && compareSuffix(leaf, index - 1, key, length) < 0
                && (index == count(leaf) || compareSuffix(leaf, index, key, length) > 0);
    }

    private static int compareSuffix(byte[] leaf, int index, byte[] key, int length) {
        int prefix = prefixLength(leaf);
        int entry = entry(leaf, index);
        return compare(leaf, suffixStart(leaf, entry), suffixLength(leaf, entry), key, prefix, length - prefix);
    }

    static boolean sharesPrefix(byte[] leaf, byte[] key, int length) {
        int prefix = prefixLength(leaf);
        return length >= prefix && compare(leaf, HEADER, prefix, key, 0, prefix) == 0;
    }

    /** Inserts a key that shares the prefix and fits in the free space. */
    static void insert(byte[] leaf, int index, byte[] key, int length) {
        int prefix = prefixLength(leaf);
        System.arraycopy(key, prefix, leaf, makeEntry(leaf, index, length - prefix), length - prefix);
        Signposts.inserted(leaf, KeyHeads.of(key, prefix, length - prefix));
        set(leaf, RUN, index == get(leaf, AFTER_INSERT) ? Math.min(get(leaf, RUN) + 1, 1000) : 0);
        set(leaf, AFTER_INSERT, index + 1);
    }

    /** Makes a slot and an entry in the free space, and returns where the suffix goes. The signposts are the caller's job. */
    static int makeEntry(byte[] leaf, int index, int suffixLength) {
        int count = count(leaf);
        int slot = slot(leaf, index);
        if (index < count) {
            System.arraycopy(leaf, slot, leaf, slot + 2, 2 * (count - index));
        }
        int heap = get(leaf, HEAP) + bytesFor(suffixLength) - 2;
        set(leaf, HEAP, heap);
        set(leaf, COUNT, count + 1);
        return putEntry(leaf, index, leaf.length - heap, suffixLength);
    }

    /** Makes a blank leaf one of so many keys, whose entries fill all the rest of it, and returns where the first goes. */
    static int fill(byte[] leaf, int count) {
        set(leaf, COUNT, count);
        set(leaf, HEAP, leaf.length - slot(leaf, count));
        return slot(leaf, count);
    }

    /** Points a key's slot to a place, starts its entry there, and returns where the suffix goes. */
    static int putEntry(byte[] leaf, int index, int entry, int suffixLength) {
        set(leaf, slot(leaf, index), leaf.length - entry);
        int at = entry;
        if (suffixLength >= 0x80) {
            leaf[at++] = (byte) (0x80 | suffixLength >> 8);
        }
        leaf[at] = (byte) suffixLength;
        return at + 1;
    }

    static void remove(byte[] leaf, int from, int to) {
        int garbage = get(leaf, GARBAGE);
        for (int i = from; i < to; i++) {
            garbage += bytesFor(suffixLength(leaf, entry(leaf, i))) - 2;
        }
        int count = count(leaf);
        System.arraycopy(leaf, slot(leaf, to), leaf, slot(leaf, from), 2 * (count - to));
        set(leaf, GARBAGE, garbage);
        set(leaf, COUNT, count - (to - from));
        Signposts.removed(leaf, from, to);
    }

    /** Returns how many inserts in a row, each right after the one before, an insert at this index would continue. */
    static int runBefore(byte[] leaf, int index) {
        return index > 0 && index == get(leaf, AFTER_INSERT) ? get(leaf, RUN) + 1 : 0;
    }

    /** Returns a copy that differs only in its free space. */
    static byte[] resize(byte[] leaf, int capacity) {
        if (capacity == leaf.length) {
            return leaf.clone();
        }
        byte[] copy = Arrays.copyOf(leaf, capacity);
        int heap = get(leaf, HEAP);
        System.arraycopy(leaf, leaf.length - heap, copy, capacity - heap, heap);
        return copy;
    }

    // Most keys differ within a word or two, where this beats the set-up of Arrays.compareUnsigned.
    static int compare(byte[] a, int aFrom, int aLength, byte[] b, int bFrom, int bLength) {
        int shorter = Math.min(aLength, bLength);
        int order = Long.compare(KeyHeads.of(a, aFrom, shorter), KeyHeads.of(b, bFrom, shorter));
        if (order != 0 || shorter <= 8) {
            return order != 0 ? order : aLength - bLength;
        }
        return Arrays.compareUnsigned(a, aFrom + 8, aFrom + aLength, b, bFrom + 8, bFrom + bLength);
    }

    private static int slot(byte[] leaf, int index) {
        return HEADER + prefixLength(leaf) + 2 * index;
    }

    private static int get(byte[] leaf, int at) {
        return (char) CHAR.get(leaf, at);
    }

    private static void set(byte[] leaf, int at, int value) {
        CHAR.set(leaf, at, (char) value);
    }
}
