package dev.larchdb.engine.internal.tree;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Builds new leaves from old ones: to make room, to split and to merge. Each gets the longest prefix it can have. */
final class LeafShaper {
    private static final int SLACK = 128;
    private static final int LONG_RUN = 12;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Halves(byte[] left, byte[] right) {
        /** Returns the shortest key that is above all of the left leaf, and not above any of the right. */
        byte[] separator() {
            byte[] first = Leaf.key(right, 0);
            return Arrays.copyOf(first, shared(Leaf.key(left, Leaf.count(left) - 1), first) + 1);
        }
    }

    private LeafShaper() {}

    /** Returns a copy with room for a few more keys. */
    static byte[] copy(byte[] leaf) {
        boolean roomy = Leaf.freeBytes(leaf) >= SLACK / 2 || leaf.length >= Leaf.MAX_BYTES;
        return Leaf.resize(leaf, roomy ? leaf.length : Math.min(Leaf.MAX_BYTES, leaf.length + SLACK));
    }

    /** Inserts the key, in place if there is room, and returns the leaf that has it; null if it must split. */
    static byte @Nullable [] insert(byte[] leaf, int index, byte[] key, int length) {
        byte[] target = leaf;
        if (!Leaf.sharesPrefix(leaf, key, length)) {
            return slice(leaf, 0, Leaf.count(leaf), index, Arrays.copyOf(key, length), Leaf.MAX_BYTES);
        }
        int missing = Leaf.bytesFor(length - Leaf.prefixLength(leaf)) - Leaf.freeBytes(leaf);
        if (missing > 0 && leaf.length + missing <= Leaf.MAX_BYTES) {
            target = Signposts.place(
                    Leaf.resize(leaf, Math.min(Leaf.MAX_BYTES, (leaf.length + missing) * 3 / 2 + SLACK)));
        } else if (missing > 0) {
            // Clearing garbage pays only if it leaves room for more than this key.
            boolean worthIt = Leaf.usedBytes(leaf) + length < Leaf.MAX_BYTES - SLACK;
            return worthIt ? slice(leaf, 0, Leaf.count(leaf), index, Arrays.copyOf(key, length), Leaf.MAX_BYTES) : null;
        }
        Leaf.insert(target, index, key, length);
        return target;
    }

    /**
     * Splits a leaf while inserting a key. A run of ascending inserts splits at its end, which leaves full leaves
     * behind it; any other insert splits in the middle.
     */
    static Halves split(byte[] leaf, int index, byte[] key) {
        int count = Leaf.count(leaf);
        int run = Leaf.runBefore(leaf, index);
        Halves halves = null;
        if (run >= LONG_RUN || (run > 0 && index == count)) {
            halves = splitAt(leaf, index, index, key, index < count, Leaf.MAX_BYTES);
        }
        if (halves == null && count > 1) {
            int middle = middle(leaf);
            halves = splitAt(leaf, middle, index, key, index < middle, Leaf.MAX_BYTES);
        }
        if (halves == null) {
            // The key is very long, or shares little of a long prefix: cut beside it, and give it the lighter side.
            int prefix = Leaf.prefixLength(leaf);
            boolean left = bytes(leaf, 0, index, prefix) < bytes(leaf, index, count, prefix);
            halves = splitAt(leaf, index, index, key, left, Character.MAX_VALUE);
        }
        if (halves == null) {
            throw new IllegalStateException("A leaf of " + count + " keys could not be split.");
        }
        return halves;
    }

    /** Returns one leaf with the keys of both, or null if that would be nearly full. */
    static byte @Nullable [] merge(byte[] left, byte[] right) {
        int limit = Leaf.MAX_BYTES * 3 / 4;
        if (Leaf.usedBytes(left) + Leaf.usedBytes(right) > limit) {
            return null;
        }
        byte[] first = Leaf.key(left, 0);
        int prefix = shared(first, Leaf.key(right, Leaf.count(right) - 1));
        int size = Leaf.HEADER
                + prefix
                + bytes(left, 0, Leaf.count(left), prefix)
                + bytes(right, 0, Leaf.count(right), prefix);
        if (size > limit) {
            return null;
        }
        byte[] merged = Leaf.blank(first, 0, prefix, size);
        append(merged, left, 0, Leaf.count(left));
        append(merged, right, 0, Leaf.count(right));
        return Signposts.place(merged);
    }

    static int shared(byte[] a, byte[] b) {
        int mismatch = Arrays.mismatch(a, b);
        return mismatch < 0 ? a.length : mismatch;
    }

    private static @Nullable Halves splitAt(byte[] leaf, int cut, int index, byte[] key, boolean keyLeft, int max) {
        int count = Leaf.count(leaf);
        byte[] left = cut == count && !keyLeft && isTight(leaf)
                ? Signposts.place(leaf)
                : slice(leaf, 0, cut, index, keyLeft ? key : null, keyLeft ? max : Character.MAX_VALUE);
        byte[] right = slice(leaf, cut, count, index, keyLeft ? null : key, keyLeft ? Character.MAX_VALUE : max);
        return left == null || right == null ? null : new Halves(left, right);
    }

    /** Tells whether building a leaf anew would save next to nothing, as for one that ascending inserts have filled. */
    private static boolean isTight(byte[] leaf) {
        return leaf.length - Leaf.usedBytes(leaf) < SLACK
                && shared(Leaf.key(leaf, 0), Leaf.key(leaf, Leaf.count(leaf) - 1)) == Leaf.prefixLength(leaf);
    }

    /** Returns a leaf of some keys of another, and perhaps of one more at {@code index}; null if it passes the size. */
    private static byte @Nullable [] slice(byte[] leaf, int from, int to, int index, byte @Nullable [] key, int max) {
        byte[] first = key != null && index == from ? key : Leaf.key(leaf, from);
        byte[] last = key != null && index == to ? key : Leaf.key(leaf, to - 1);
        int prefix = shared(first, last);
        int size = Leaf.HEADER + prefix + bytes(leaf, from, to, prefix);
        if (key != null) {
            size += Leaf.bytesFor(key.length - prefix);
        }
        if (size > max) {
            return null;
        }
        int capacity = key == null ? size : Math.max(size, Math.min(Leaf.MAX_BYTES, size + 2 * SLACK));
        byte[] result = Leaf.blank(first, 0, prefix, capacity);
        append(result, leaf, from, to);
        if (key != null) {
            Leaf.insert(result, index - from, key, key.length);
        }
        return Signposts.place(result);
    }

    private static void append(byte[] target, byte[] source, int from, int to) {
        int prefix = Leaf.prefixLength(target);
        for (int i = from; i < to; i++) {
            int at = Leaf.makeEntry(target, Leaf.count(target), Leaf.keyLength(source, i) - prefix);
            Leaf.copyKey(source, i, prefix, target, at);
        }
    }

    private static int bytes(byte[] leaf, int from, int to, int prefix) {
        int bytes = 0;
        for (int i = from; i < to; i++) {
            bytes += Leaf.bytesFor(Leaf.keyLength(leaf, i) - prefix);
        }
        return bytes;
    }

    /** Returns the cut, with a key on each side, that comes closest to halving the bytes. */
    private static int middle(byte[] leaf) {
        int prefix = Leaf.prefixLength(leaf);
        int half = (Leaf.usedBytes(leaf) - prefix) / 2;
        int cut = 1;
        for (int bytes = bytes(leaf, 0, 1, prefix); bytes < half && cut < Leaf.count(leaf) - 1; cut++) {
            bytes += bytes(leaf, cut, cut + 1, prefix);
        }
        return cut;
    }
}
