package dev.larchdb.engine.internal.tree;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * The part of a leaf's header that narrows a search to a few neighbouring keys. Without it, most steps of a search
 * would each wait for main memory.
 *
 * <p>A signpost is six bytes of a {@link KeyHeads head}, and the number of suffixes that start with less. That holds
 * whether or not any key starts with those bytes, so an edit only adjusts the numbers. All zeros are true of any leaf.
 */
final class Signposts {
    static final int COUNT = 16;
    static final int BYTES = 8 * COUNT;

    private static final VarHandle WORD = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.nativeOrder());
    private static final int START = Leaf.HEADER - BYTES;
    private static final long RANK = 0xFFFF;

    private Signposts() {}

    /** Spreads the signposts evenly over the keys that a leaf has now, and returns the leaf. */
    static byte[] place(byte[] leaf) {
        int count = Leaf.count(leaf);
        long post = Long.MIN_VALUE;
        for (int i = 0, previous = 0; i < COUNT && count > COUNT; i++) {
            int index = (i + 1) * count / (COUNT + 1);
            long start = Leaf.head(leaf, index) & ~RANK;
            if (start != (post & ~RANK)) {
                int rank = index;
                while (rank > previous && Leaf.head(leaf, rank - 1) >= start) {
                    rank--;
                }
                post = start | rank;
            }
            set(leaf, i, post);
            previous = index;
        }
        return leaf;
    }

    /** Returns how many signposts are not above a head. */
    static int passed(byte[] leaf, long head) {
        // By fours and then by ones, with no jump for the processor to guess wrong.
        long bound = (head ^ Long.MIN_VALUE) >>> 16;
        int passed = 4 * (reached(leaf, 3, bound) + reached(leaf, 7, bound) + reached(leaf, 11, bound));
        passed += reached(leaf, passed, bound)
                + reached(leaf, passed + 1, bound)
                + reached(leaf, passed + 2, bound)
                + reached(leaf, passed + 3, bound);
        return passed;
    }

    /** Returns the number of keys before a signpost. */
    static int rank(byte[] leaf, int post) {
        return (int) (get(leaf, post) & RANK);
    }

    static void inserted(byte[] leaf, long head) {
        long bound = head | RANK;
        for (int i = COUNT - 1; i >= 0 && get(leaf, i) > bound; i--) {
            set(leaf, i, get(leaf, i) + 1);
        }
    }

    static void removed(byte[] leaf, int from, int to) {
        for (int i = COUNT - 1; i >= 0 && rank(leaf, i) > from; i--) {
            set(leaf, i, get(leaf, i) - (Math.min(rank(leaf, i), to) - from));
        }
    }

    /** Returns 1 if a signpost's six bytes are not above the given ones, and else 0. */
    private static int reached(byte[] leaf, int post, long sixBytes) {
        return (int) ((((long) WORD.get(leaf, START + 8 * post) >>> 16) - sixBytes - 1) >>> 63);
    }

    private static long get(byte[] leaf, int post) {
        return (long) WORD.get(leaf, START + 8 * post) ^ Long.MIN_VALUE;
    }

    private static void set(byte[] leaf, int post, long value) {
        WORD.set(leaf, START + 8 * post, value ^ Long.MIN_VALUE);
    }
}
