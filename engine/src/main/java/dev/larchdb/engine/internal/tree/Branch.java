package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.internal.space.Keys;
import java.util.Arrays;

/**
 * An inner node: its children, the number of keys under each, and a separator between each two.
 *
 * <p>Child {@code i} holds the keys from separator {@code i - 1} up to, but without, separator {@code i}. A separator is the
 * start of the first key after it, so it tells nothing of keys that were deleted. The first
 * eight bytes of each separator are kept beside it as a number, which settles most comparisons. Separators are never
 * changed in place, so copies of a branch share them.
 */
final class Branch {
    static final int MAX_CHILDREN = 64;
    private static final int MAX_SEPARATOR_BYTES = 8 * Keys.MAX_BYTES;

    Page[] children;
    long[] counts;
    byte[][] separators;
    private long[] heads;
    private int separatorBytes;

    Branch(Page[] children, long[] counts, byte[][] separators) {
        this.children = children;
        this.counts = counts;
        this.separators = separators;
        this.heads = summarize();
    }

    private Branch(Branch original) {
        children = original.children.clone();
        counts = original.counts.clone();
        separators = original.separators;
        heads = original.heads;
        separatorBytes = original.separatorBytes;
    }

    Branch copy() {
        return new Branch(this);
    }

    /** Returns the child where the key is, or would be. */
    int childFor(long keyHead, byte[] key, int length) {
        long head = keyHead >> 1;
        int low = firstNotBelow(head);
        int high = (low < heads.length && heads[low] == head) ? heads.length : low;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (heads[middle] == head && compare(middle, key, length) <= 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** Returns the child of all keys whose heads lie from one to another, or -1 if they may have several. */
    int onlyChildFor(long lowHead, long highHead) {
        int child = firstNotBelow(lowHead >> 1);
        return child == heads.length || heads[child] > highHead >> 1 ? child : -1;
    }

    int childFor(byte[] key) {
        return childFor(KeyHeads.of(key, key.length), key, key.length);
    }

    /** Returns the last child that can hold a key less than the given one. */
    int childBefore(byte[] key) {
        int child = childFor(key);
        return child > 0 && Arrays.equals(separators[child - 1], key) ? child - 1 : child;
    }

    /** Returns the number of keys under the children before the given one. */
    long countBefore(int child) {
        long count = 0;
        for (int i = 0; i < child; i++) {
            count += counts[i];
        }
        return count;
    }

    long count() {
        return countBefore(children.length);
    }

    void insertAfter(int child, byte[] separator, Page page, long count) {
        int size = children.length;
        int moved = size - child - 1;
        children = Arrays.copyOf(children, size + 1);
        counts = Arrays.copyOf(counts, size + 1);
        separators = Arrays.copyOf(separators, size);
        System.arraycopy(children, child + 1, children, child + 2, moved);
        System.arraycopy(counts, child + 1, counts, child + 2, moved);
        System.arraycopy(separators, child, separators, child + 1, moved);
        children[child + 1] = page;
        counts[child + 1] = count;
        separators[child] = separator;
        long[] grown = Arrays.copyOf(heads, size);
        System.arraycopy(heads, child, grown, child + 1, moved);
        grown[child] = shortHead(separator);
        heads = grown;
        separatorBytes += separator.length;
    }

    void setSeparator(int index, byte[] separator) {
        separators = separators.clone();
        separators[index] = separator;
        heads = summarize();
    }

    /** Removes some children. The one before them, if there is one, takes over their range. */
    void remove(int from, int to) {
        int size = children.length - (to - from);
        Page[] keptChildren = Arrays.copyOf(children, size);
        long[] keptCounts = Arrays.copyOf(counts, size);
        byte[][] keptSeparators = Arrays.copyOf(separators, Math.max(0, size - 1));
        System.arraycopy(children, to, keptChildren, from, size - from);
        System.arraycopy(counts, to, keptCounts, from, size - from);
        int gap = Math.max(0, from - 1);
        if (gap < keptSeparators.length) {
            System.arraycopy(separators, gap + to - from, keptSeparators, gap, keptSeparators.length - gap);
        }
        children = keptChildren;
        counts = keptCounts;
        separators = keptSeparators;
        heads = summarize();
    }

    Branch slice(int from, int to) {
        return new Branch(
                Arrays.copyOfRange(children, from, to),
                Arrays.copyOfRange(counts, from, to),
                Arrays.copyOfRange(separators, from, to - 1));
    }

    Branch concat(byte[] separator, Branch right) {
        int size = children.length;
        int more = right.children.length;
        Page[] allChildren = Arrays.copyOf(children, size + more);
        long[] allCounts = Arrays.copyOf(counts, size + more);
        byte[][] allSeparators = Arrays.copyOf(separators, size + more - 1);
        System.arraycopy(right.children, 0, allChildren, size, more);
        System.arraycopy(right.counts, 0, allCounts, size, more);
        allSeparators[size - 1] = separator;
        System.arraycopy(right.separators, 0, allSeparators, size, more - 1);
        return new Branch(allChildren, allCounts, allSeparators);
    }

    boolean isOverfull() {
        return children.length > MAX_CHILDREN || separatorBytes > MAX_SEPARATOR_BYTES;
    }

    /** Returns where to cut so that neither half is overfull. */
    int middle() {
        if (separatorBytes <= MAX_SEPARATOR_BYTES) {
            return children.length / 2;
        }
        int cut = 1;
        for (int bytes = separators[0].length; bytes < separatorBytes / 2; cut++) {
            bytes += separators[cut].length;
        }
        return cut;
    }

    boolean isSparse() {
        return children.length < MAX_CHILDREN / 4 && separatorBytes < MAX_SEPARATOR_BYTES / 4;
    }

    boolean fitsWith(Branch other) {
        return children.length + other.children.length <= MAX_CHILDREN * 3 / 4
                && separatorBytes + other.separatorBytes <= MAX_SEPARATOR_BYTES * 3 / 4;
    }

    /** Returns the heap that this takes, with the pointers to its children but without their bodies. */
    int weight() {
        return 96 + children.length * (4 + 8 + 4 + 8 + 20 + Page.SHELL_BYTES) + separatorBytes;
    }

    /**
     * Counts by sixteens, by fours and by ones. Unlike a binary search or a loop, this has no jump for the processor to
     * guess wrong, and few of its reads wait for each other.
     */
    private int firstNotBelow(long head) {
        long[] all = heads;
        if (all.length == 0 || all[all.length - 1] < head) {
            return all.length;
        }
        int at = 16 * (below(all, 15, head) + below(all, 31, head) + below(all, 47, head));
        at += 4 * (below(all, at + 3, head) + below(all, at + 7, head) + below(all, at + 11, head));
        at += below(all, at, head) + below(all, at + 1, head) + below(all, at + 2, head);
        // Only an overfull branch has more.
        while (all[at] < head) {
            at++;
        }
        return at;
    }

    /** Returns 1 if the head at an index, or else the last, is below the given one, and otherwise 0. */
    private static int below(long[] heads, int index, long head) {
        return (int) ((heads[Math.min(index, heads.length - 1)] - head) >>> 63);
    }

    /** Drops a head's last bit, so that the difference of two cannot overflow. */
    private static long shortHead(byte[] separator) {
        return KeyHeads.of(separator, separator.length) >> 1;
    }

    private int compare(int separator, byte[] key, int length) {
        byte[] bytes = separators[separator];
        int known = Math.min(7, Math.min(bytes.length, length));
        return Leaf.compare(bytes, known, bytes.length - known, key, known, length - known);
    }

    private long[] summarize() {
        long[] result = new long[separators.length];
        separatorBytes = 0;
        for (int i = 0; i < result.length; i++) {
            result[i] = shortHead(separators[i]);
            separatorBytes += separators[i].length;
        }
        return result;
    }
}
