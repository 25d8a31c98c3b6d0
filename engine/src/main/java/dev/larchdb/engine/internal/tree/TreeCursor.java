package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Walks a range of a tree in one direction.
 *
 * <p>It remembers only its leaf and that leaf's parent. Past the parent's last child, and whenever the tree has been
 * edited, it descends from the root again. A key is put together only on demand, unless an edit could move it.
 */
public class TreeCursor implements Cursor {
    private static final byte[] NO_KEY = {};
    static final byte[] NO_LEAF = new byte[Leaf.HEADER];

    private final Tree tree;
    private final byte[] from;
    private final byte[] to;
    private final boolean ascending;

    private byte[] key = NO_KEY;
    private boolean prefixCopied;
    private boolean keyCopied;
    private boolean started;
    private boolean finished;
    private int changes;

    private byte[] leaf = NO_LEAF;
    private int index;

    @SuppressWarnings("UnusedVariable") // Storing it keeps the compiler from dropping the reads.
    private int touched;

    private int prefix;
    private int suffixStart;
    private int length;
    /** Where the bound that lies ahead falls among the heads of this leaf's suffixes. */
    private long endHead;

    /** Whether that bound is known to lie beyond this leaf. */
    private boolean allInRange;

    private @Nullable Branch parent;
    private int slot;

    /** The bound of the parent's keys in the direction of travel, unless they reach the tree's end. */
    private byte @Nullable [] fence;

    public TreeCursor(Tree tree, byte[] from, byte[] to, boolean ascending) {
        this.tree = tree;
        this.from = from;
        this.to = to;
        this.ascending = ascending;
    }

    @Override
    public boolean next() {
        if (finished) {
            return false;
        } else if (!started) {
            return find(ascending ? from : to);
        } else if (changes != tree.changes) {
            return find(boundAfterKey());
        }
        index += ascending ? 1 : -1;
        return arrive();
    }

    @Override
    public boolean skip(long n) {
        if (n <= 1 || finished) {
            return n <= 0 ? started && !finished : next();
        }
        byte[] bound = started ? boundAfterKey() : ascending ? from : to;
        long rank = tree.rank(bound, bound.length);
        if (n > (ascending ? tree.count - rank : rank)) {
            return finish();
        }
        return find(ascending ? keyAt(rank + n - 1) : successor(keyAt(rank - n)));
    }

    @Override
    public boolean seek(byte[] target) {
        if (finished) {
            return false;
        }
        if (started) {
            int order = Leaf.compare(key(), 0, length, target, 0, target.length);
            if (ascending == (order >= 0)) {
                return changes == tree.changes || find(ascending ? copyKey() : successor(copyKey()));
            }
            return find(target);
        }
        int order = Arrays.compareUnsigned(target, ascending ? from : to);
        return find(ascending ? (order < 0 ? from : target) : (order > 0 ? to : target));
    }

    @Override
    public final byte[] key() {
        if (!keyCopied) {
            if (length > key.length) {
                key = new byte[Math.max(48, 2 * length)];
                prefixCopied = false;
            }
            if (!prefixCopied) {
                System.arraycopy(leaf, Leaf.HEADER, key, 0, prefix);
                prefixCopied = true;
            }
            System.arraycopy(leaf, suffixStart, key, prefix, length - prefix);
            keyCopied = true;
        }
        return key;
    }

    @Override
    public final int length() {
        return length;
    }

    @Override
    public final byte[] copyKey() {
        return copyKey(0);
    }

    @Override
    public final byte[] copyKey(int skip) {
        if (keyCopied) {
            return Arrays.copyOfRange(key, skip, length);
        }
        // This takes other bytes in place of the prefix, which lies before every suffix and so leaves room for that.
        int start = suffixStart - prefix;
        byte[] copy = Arrays.copyOfRange(leaf, start + skip, start + length);
        if (skip < prefix) {
            Leaf.copyPrefix(leaf, skip, copy);
        }
        return copy;
    }

    @Override
    public final KeyReader read(KeyReader in, int skip) {
        if (keyCopied || skip < prefix) {
            return in.reset(key(), skip, length);
        }
        int start = suffixStart - prefix;
        return in.reset(leaf, start + skip, start + length);
    }

    @Override
    public void close() {
        finished = true;
    }

    /** Returns the least key that is greater than the given one. */
    public static byte[] successor(byte[] key) {
        return Arrays.copyOf(key, key.length + 1);
    }

    /** Is told of each key that the cursor stops at. */
    protected void visited() {}

    /** Returns the bound between the part of the range that has been passed and the rest. */
    protected final byte[] progress() {
        if (finished) {
            return ascending ? to : from;
        }
        return started ? boundAfterKey() : ascending ? from : to;
    }

    private byte[] boundAfterKey() {
        byte[] bound = new byte[ascending ? length + 1 : length];
        System.arraycopy(key(), 0, bound, 0, length);
        return bound;
    }

    /** Moves to the first key not less than the bound; going backward, to the last key less than it. */
    private boolean find(byte[] bound) {
        started = true;
        changes = tree.changes;
        long head = KeyHeads.of(bound, bound.length);
        Branch branch = null;
        byte[] nearest = null;
        int child = 0;
        Page page = tree.root;
        for (int level = tree.height; level > 0; level--) {
            branch = tree.cache.branch(page);
            child = ascending ? branch.childFor(head, bound, bound.length) : branch.childBefore(bound);
            page = branch.children[child];
            int separator = ascending ? child : child - 1;
            if (level > 1 && separator >= 0 && separator < branch.separators.length) {
                nearest = branch.separators[separator];
            }
        }
        parent = branch;
        slot = child;
        fence = nearest;
        enter(page);
        int stretch = Leaf.stretchFor(leaf, bound, bound.length);
        touched = Leaf.touch(leaf, stretch);
        int found = Leaf.search(leaf, bound, bound.length, stretch);
        index = (found < 0 ? ~found : found) - (ascending ? 0 : 1);
        return arrive();
    }

    /** Reads the key at the index, which may have just left the leaf. */
    private boolean arrive() {
        if (index < 0 || index >= Leaf.count(leaf)) {
            return nextLeaf();
        }
        int entry = Leaf.entry(leaf, index);
        int suffix = Leaf.suffixLength(leaf, entry);
        int start = Leaf.suffixStart(leaf, entry);
        suffixStart = start;
        length = prefix + suffix;
        keyCopied = false;
        if (!allInRange) {
            long head = KeyHeads.of(leaf, start, suffix);
            if (head == endHead ? !inRange(key(), length) : ascending == (head > endHead)) {
                return finish();
            }
        }
        if (tree instanceof TreeEditor) {
            key();
        }
        visited();
        return true;
    }

    private boolean nextLeaf() {
        Branch branch = parent;
        slot += ascending ? 1 : -1;
        if (branch == null || slot < 0 || slot >= branch.children.length) {
            return (fence != null && reaches(fence)) ? find(fence) : finish();
        }
        if (!reaches(branch.separators[ascending ? slot - 1 : slot])) {
            return finish();
        }
        enter(branch.children[slot]);
        int ahead = ascending ? slot : slot - 1;
        allInRange |= ahead >= 0 && ahead < branch.separators.length && reaches(branch.separators[ahead]);
        index = ascending ? 0 : Leaf.count(leaf) - 1;
        return arrive();
    }

    private void enter(Page page) {
        leaf = tree.cache.leaf(page);
        prefix = Leaf.prefixLength(leaf);
        prefixCopied = false;
        byte[] end = ascending ? to : from;
        int order = Leaf.compare(leaf, Leaf.HEADER, prefix, end, 0, Math.min(prefix, end.length));
        endHead = order == 0
                ? KeyHeads.of(end, prefix, end.length - prefix)
                : order < 0 ? Long.MAX_VALUE : Long.MIN_VALUE;
        allInRange = ascending ? order < 0 : order > 0;
    }

    /** Tells whether the range goes on beyond a separator. */
    private boolean reaches(byte[] separator) {
        return ascending ? Arrays.compareUnsigned(separator, to) < 0 : Arrays.compareUnsigned(separator, from) > 0;
    }

    private boolean inRange(byte[] bytes, int count) {
        return ascending
                ? Leaf.compare(bytes, 0, count, to, 0, to.length) < 0
                : Leaf.compare(bytes, 0, count, from, 0, from.length) >= 0;
    }

    private boolean finish() {
        finished = true;
        return false;
    }

    private byte[] keyAt(long rank) {
        long rest = rank;
        Page page = tree.root;
        for (int level = tree.height; level > 0; level--) {
            Branch branch = tree.cache.branch(page);
            int child = 0;
            while (rest >= branch.counts[child]) {
                rest -= branch.counts[child++];
            }
            page = branch.children[child];
        }
        return Leaf.key(tree.cache.leaf(page), (int) rest);
    }
}
