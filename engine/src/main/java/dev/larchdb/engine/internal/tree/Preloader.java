package dev.larchdb.engine.internal.tree;

/** Brings the leaves of a range into the cache, or takes them out of it, ahead of need. */
public final class Preloader {
    private Preloader() {}

    public static void load(Tree tree, byte[] from, byte[] to) {
        load(tree.cache, tree.root, tree.height, from, to);
    }

    /** Drops the range's leaves, except those that are not yet written. */
    public static void unload(Tree tree, byte[] from, byte[] to) {
        unload(tree.cache, tree.root, from, to);
        tree.cache.forgetDropped();
    }

    private static void load(PageCache cache, Page page, int level, byte[] from, byte[] to) {
        if (level == 0) {
            cache.leaf(page);
            return;
        }
        Branch branch = cache.branch(page);
        for (int child = branch.childFor(from), last = branch.childBefore(to); child <= last; child++) {
            load(cache, branch.children[child], level - 1, from, to);
        }
    }

    private static void unload(PageCache cache, Page page, byte[] from, byte[] to) {
        if (page.body instanceof Branch branch) {
            for (int child = branch.childFor(from), last = branch.childBefore(to); child <= last; child++) {
                unload(cache, branch.children[child], from, to);
            }
        } else {
            cache.drop(page);
        }
    }
}
