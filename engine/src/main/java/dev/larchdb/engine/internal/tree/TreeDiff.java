package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.internal.space.KeyChanges.KeyChange;
import dev.larchdb.engine.internal.space.Keys;
import java.util.ArrayDeque;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Walks the keys of a range that are in only one of two frozen trees, ascending.
 *
 * <p>Pages that the trees share are passed over unread, so the cost follows the size of the difference.
 */
public final class TreeDiff {
    private final byte[] from;
    private final byte[] to;
    private final Side before;
    private final Side after;
    private Side current;

    public TreeDiff(Tree before, Tree after, byte[] from, byte[] to) {
        this(before.cache, new Node(before.root, before.height), new Node(after.root, after.height), from, to);
    }

    private TreeDiff(PageCache cache, Node before, Node after, byte[] from, byte[] to) {
        this.from = from;
        this.to = to;
        this.before = new Side(cache, before);
        this.after = new Side(cache, after);
        this.current = this.before;
    }

    /** Tells whether the trees differ in a range. A narrow range costs one descent, or less. */
    public static boolean differ(Tree before, Tree after, byte[] from, byte[] to) {
        return first(before, after, from, to) != null;
    }

    /** Returns the first key of a range that only one of the trees has, at the same cost. */
    public static byte @Nullable [] first(Tree before, Tree after, byte[] from, byte[] to) {
        PageCache cache = before.cache;
        Page first = before.root;
        Page second = after.root;
        if (before.height != after.height) {
            return new TreeDiff(before, after, from, to).nextKey();
        }
        int level = before.height;
        for (; level > 0 && !first.sameAs(second); level--) {
            Branch one = cache.branch(first);
            Branch other = cache.branch(second);
            int child = one.childFor(from);
            int otherChild = other.childFor(from);
            if (!endsIn(one, child, to) || !endsIn(other, otherChild, to)) {
                break;
            }
            first = one.children[child];
            second = other.children[otherChild];
        }
        return first.sameAs(second)
                ? null
                : new TreeDiff(cache, new Node(first, level), new Node(second, level), from, to).nextKey();
    }

    /** Moves to the next key that differs, and tells whether there is one. */
    public boolean next() {
        while (true) {
            if (!before.inLeaf() && !after.inLeaf()) {
                Node one = before.pending.peek();
                Node other = after.pending.peek();
                if (one == null && other == null) {
                    return false;
                } else if (one != null && other != null && one.page.sameAs(other.page)) {
                    before.pending.pop();
                    after.pending.pop();
                } else {
                    (other == null || (one != null && one.level >= other.level) ? before : after).open();
                }
            } else if (!before.inLeaf() && !before.pending.isEmpty()) {
                before.open();
            } else if (!after.inLeaf() && !after.pending.isEmpty()) {
                after.open();
            } else {
                int order = !before.inLeaf()
                        ? 1
                        : !after.inLeaf() ? -1 : before.load().compareTo(after.load());
                if (order != 0) {
                    current = order < 0 ? before : after;
                    current.load().index++;
                    return true;
                }
                before.index++;
                after.index++;
            }
        }
    }

    /** Moves on and returns the key with what became of it, or null at the end. */
    public @Nullable KeyChange nextChange() {
        return next() ? new KeyChange(copyKey(), added()) : null;
    }

    /** Tells whether the key is in the second tree, and not in the first. */
    public boolean added() {
        return current == after;
    }

    public byte[] key() {
        return current.key;
    }

    public int length() {
        return current.length;
    }

    public byte[] copyKey() {
        return Arrays.copyOf(current.key, current.length);
    }

    private byte @Nullable [] nextKey() {
        return next() ? copyKey() : null;
    }

    private static boolean endsIn(Branch branch, int child, byte[] to) {
        return child == branch.separators.length || Arrays.compareUnsigned(to, branch.separators[child]) <= 0;
    }

    private record Node(Page page, int level) {}

    /** What is left of one tree: the rest of a leaf, and then whole pages. */
    private final class Side {
        private final PageCache cache;
        private final ArrayDeque<Node> pending = new ArrayDeque<>();
        private byte[] leaf = {};
        private int index;
        private int end;
        private byte[] key = new byte[48];
        private int length;

        Side(PageCache cache, Node root) {
            this.cache = cache;
            pending.push(root);
        }

        boolean inLeaf() {
            return index < end;
        }

        void open() {
            Node node = pending.pop();
            if (node.level == 0) {
                leaf = cache.leaf(node.page);
                index = Leaf.rank(leaf, from, from.length);
                end = Leaf.rank(leaf, to, to.length);
                return;
            }
            Branch branch = cache.branch(node.page);
            for (int child = branch.childBefore(to), first = branch.childFor(from); child >= first; child--) {
                pending.push(new Node(branch.children[child], node.level - 1));
            }
        }

        Side load() {
            length = Leaf.keyLength(leaf, index);
            if (length > key.length) {
                key = new byte[Keys.MAX_BYTES];
            }
            Leaf.copyKey(leaf, index, 0, key, 0);
            return this;
        }

        int compareTo(Side other) {
            return Leaf.compare(key, 0, length, other.key, 0, other.length);
        }
    }
}
