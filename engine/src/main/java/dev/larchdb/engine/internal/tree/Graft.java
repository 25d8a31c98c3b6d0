package dev.larchdb.engine.internal.tree;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Opens a stored tree so that it is as warm as a tree with nearly the same keys, which it is to replace.
 *
 * <p>Where the two share a page, the new tree takes over the old one's pointer, with all that is in memory below it.
 * Elsewhere it loads a page if the old tree has one in memory for the same keys.
 */
public final class Graft {
    /** How many pages one old page can bring in, so that a large object which fell into its range stays out. */
    private static final int MAX_SUCCESSORS = 3;

    private final Tree old;
    private final Map<Long, Page> byId = new HashMap<>();
    private final Map<Page, Integer> successors = new HashMap<>();

    private Graft(Tree old) {
        this.old = old;
    }

    public static Tree open(TreeRef ref, Tree old) {
        Tree tree = Tree.open(old.cache, ref);
        if (ref.root() != 0 && ref.root() == old.root.id) {
            tree.root = old.root;
        } else if (ref.root() != 0) {
            Graft graft = new Graft(old);
            graft.collect(old.root);
            Page[] top = {tree.root};
            graft.join(top, new byte[0][], new byte[0], tree.height);
            tree.root = top[0];
        }
        return tree;
    }

    private void collect(Page page) {
        if (page.id != 0) {
            byId.put(page.id, page);
        }
        if (page.body instanceof Branch branch) {
            for (Page child : branch.children) {
                collect(child);
            }
        }
    }

    /** Works on the children of a branch that nobody else has seen yet. */
    private void join(Page[] pages, byte[][] separators, byte[] firstKey, int level) {
        List<Page> leaves = new ArrayList<>();
        for (int i = 0; i < pages.length; i++) {
            byte[] key = i == 0 ? firstKey : separators[i - 1];
            Page shared = byId.get(pages[i].id);
            if (shared != null) {
                pages[i] = shared;
            } else if (level == 0 && wasInMemory(key, level)) {
                leaves.add(pages[i]);
            } else if (level > 0 && wasInMemory(key, level)) {
                Branch branch = old.cache.branch(pages[i]);
                join(branch.children, branch.separators, key, level - 1);
            }
        }
        old.cache.loadLeaves(leaves);
    }

    private boolean wasInMemory(byte[] key, int level) {
        Page page = old.root;
        for (int at = old.height; at > level; at--) {
            if (!(page.body instanceof Branch branch)) {
                return false;
            }
            page = branch.children[branch.childFor(key)];
        }
        return page.body != null && successors.merge(page, 1, Integer::sum) <= MAX_SUCCESSORS;
    }
}
