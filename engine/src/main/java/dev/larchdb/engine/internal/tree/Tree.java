package dev.larchdb.engine.internal.tree;

/**
 * An ordered set of keys: a root, and the cache that its pages load through. Reading takes no lock.
 *
 * <p>A tree never changes, unless it is a {@link TreeEditor}. Only an empty tree has an empty leaf.
 */
public sealed class Tree permits TreeEditor {
    final PageCache cache;
    Page root;
    int height;
    long count;

    /** Rises with each change, so that cursors know when to find their place again. */
    int changes;

    Tree(PageCache cache, Page root, int height, long count) {
        this.cache = cache;
        this.root = root;
        this.height = height;
        this.count = count;
    }

    public static Tree open(PageCache cache, TreeRef ref) {
        Page root = ref.root() == 0 ? emptyLeaf() : new Page(ref.root(), ref.storedBytes());
        return new Tree(cache, root, ref.height(), ref.count());
    }

    /** Starts a private copy, in constant time. This tree must be frozen. */
    public TreeEditor edit() {
        return new TreeEditor(this);
    }

    public long count() {
        return count;
    }

    /** Returns a number that changes whenever the keys do. */
    public int version() {
        return changes;
    }

    public boolean contains(byte[] key, int length) {
        return Leaf.search(cache.leaf(leafFor(key, length)), key, length) >= 0;
    }

    Page leafFor(byte[] key, int length) {
        long head = KeyHeads.of(key, length);
        Page page = root;
        for (int level = height; level > 0; level--) {
            Branch branch = cache.branch(page);
            page = branch.children[branch.childFor(head, key, length)];
        }
        return page;
    }

    /** Returns the number of keys that are less than the given one. */
    public long rank(byte[] key, int length) {
        long head = KeyHeads.of(key, length);
        long rank = 0;
        Page page = root;
        for (int level = height; level > 0; level--) {
            Branch branch = cache.branch(page);
            int child = branch.childFor(head, key, length);
            rank += branch.countBefore(child);
            page = branch.children[child];
        }
        return rank + Leaf.rank(cache.leaf(page), key, length);
    }

    public long count(byte[] from, byte[] to) {
        return Math.max(0, rank(to, to.length) - rank(from, from.length));
    }

    static Page emptyLeaf() {
        return new Page(new byte[Leaf.HEADER], null);
    }
}
