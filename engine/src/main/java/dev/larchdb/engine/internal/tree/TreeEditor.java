package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.tree.Page.Owner;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A tree that one thread changes. It copies a page the first time it changes it, and then edits the copy in place.
 *
 * <p>If a change throws, because a page could not be loaded, the editor must not be used again.
 */
public final class TreeEditor extends Tree {
    private static final int[] NO_SLOTS = {};
    private static final Page[] NO_PAGES = {};

    private @Nullable Owner owner;
    private @Nullable Owner lastOwner;
    private long privateBytes;
    private long newlyUnwritten;

    // The way to the leaf being changed, by level: the page, and which of its children comes next.
    private Page[] path = NO_PAGES;
    private int[] slots = NO_SLOTS;

    /** Where the last insert put its key, plus one, while that continued a run and the path still leads there. Else 0. */
    private int runEnd;

    TreeEditor(Tree base) {
        super(base.cache, base.root, base.height, base.count);
    }

    /** Returns the keys as they are now. Later changes copy their pages again. */
    public Tree freeze() {
        owner = null;
        runEnd = 0;
        return new Tree(cache, root, height, count);
    }

    /** Goes on from another frozen tree. */
    public void reset(Tree tree) {
        owner = null;
        runEnd = 0;
        root = tree.root;
        height = tree.height;
        count = tree.count;
        path = NO_PAGES;
        changes++;
    }

    /** Freezes this tree, and returns an editor that goes on from it and counts its pages as its own. */
    public TreeEditor fork() {
        TreeEditor fork = new TreeEditor(this);
        fork.takeOver(this);
        return fork;
    }

    /** Freezes another editor's tree, and goes on from it with its weights. Cursors on this one find their place again. */
    public void takeOver(TreeEditor other) {
        reset(other.freeze());
        lastOwner = other.lastOwner;
        privateBytes = other.privateBytes;
        newlyUnwritten = other.newlyUnwritten;
    }

    /** Returns the heap taken by the pages that this editor made since {@link #forgetWeights()}. */
    public long privateBytes() {
        return privateBytes;
    }

    /** Returns how much committing this tree would add to the cache's unwritten pages. */
    public long newlyUnwritten() {
        return newlyUnwritten;
    }

    /** Notes that the pages made so far have been written or thrown away. */
    public void forgetWeights() {
        privateBytes = 0;
        newlyUnwritten = 0;
    }

    /** Adds a key of at least one byte, and tells whether it was absent. */
    public boolean insert(byte[] key, int length) {
        if (runEnd > 0 && continuesRun(key, length)) {
            changes++;
            count++;
            for (int level = height; level > 0; level--) {
                ((Branch) body(path[level])).counts[slots[level]]++;
            }
            place(runEnd, key, length);
            return true;
        }
        byte[] leaf = descend(key, length);
        int index = ~Leaf.search(leaf, key, length);
        if (index < 0) {
            return false;
        }
        ownPath(leaf, 1);
        place(index, key, length);
        return true;
    }

    public boolean delete(byte[] key, int length) {
        byte[] leaf = descend(key, length);
        int index = Leaf.search(leaf, key, length);
        if (index < 0) {
            return false;
        }
        leaf = ownPath(leaf, -1);
        Leaf.remove(leaf, index, index + 1);
        boolean stale = index == 0 && (Leaf.count(leaf) == 0 || staleLevel(Leaf.key(leaf, 0)) > 0);
        if (Leaf.usedBytes(leaf) < Leaf.MAX_BYTES / 4 || Leaf.count(leaf) == 0) {
            int level = 1;
            while (level <= height && mend((Branch) body(path[level]), slots[level], level)) {
                level++;
            }
            shrinkRoot();
        }
        if (stale) {
            renewSeparator(Arrays.copyOf(key, length));
        }
        return true;
    }

    /** Removes a range and returns the number of its keys. Only the pages at its two ends are loaded. */
    public long deleteRange(byte[] from, byte[] to) {
        long removed = count(from, to);
        if (removed > 0) {
            changes++;
            runEnd = 0;
            root = cut(root, height, from, to);
            count -= removed;
            shrinkRoot();
            renewSeparator(from);
        }
        return removed;
    }

    /** Tells whether a key belongs right after the last one, which spares ascending inserts the search. */
    private boolean continuesRun(byte[] key, int length) {
        byte[] leaf = (byte[]) body(path[0]);
        if (path[0].kept != null || !Leaf.belongsAt(leaf, runEnd, key, length)) {
            return false;
        }
        for (int level = 1; level <= height && runEnd == Leaf.count(leaf); level++) {
            byte[][] separators = ((Branch) body(path[level])).separators;
            if (slots[level] < separators.length) {
                byte[] next = separators[slots[level]];
                return Leaf.compare(key, 0, length, next, 0, next.length) < 0;
            }
        }
        return true;
    }

    /** Puts a key into the leaf on the path, whose pages are this editor's own and count it already. */
    private void place(int index, byte[] key, int length) {
        byte[] leaf = (byte[]) body(path[0]);
        runEnd = Leaf.runBefore(leaf, index) > 0 ? index + 1 : 0;
        byte[] grown = LeafShaper.insert(leaf, index, key, length);
        if (grown == null) {
            runEnd = 0;
            LeafShaper.Halves halves = LeafShaper.split(leaf, index, Arrays.copyOf(key, length));
            replace(path[0], halves.left());
            addSibling(0, halves.separator(), halves.right());
        } else if (grown != leaf) {
            replace(path[0], grown);
        }
    }

    private byte[] descend(byte[] key, int length) {
        runEnd = 0;
        if (path.length <= height) {
            path = new Page[height + 2];
            slots = new int[height + 2];
        }
        long head = KeyHeads.of(key, length);
        Page page = root;
        for (int level = height; level > 0; level--) {
            Branch branch = cache.branch(page);
            slots[level] = branch.childFor(head, key, length);
            page = branch.children[slots[level]];
        }
        return cache.leaf(page);
    }

    /** Makes the pages on the way to the leaf this editor's own, adds to their counts, and returns the leaf. */
    private byte[] ownPath(byte[] leaf, int added) {
        changes++;
        count += added;
        Page page = own(root, height == 0 ? leaf : cache.branch(root));
        root = page;
        for (int level = height; level > 0; level--) {
            path[level] = page;
            Branch branch = (Branch) body(page);
            int slot = slots[level];
            Page child = branch.children[slot];
            page = own(child, level == 1 ? leaf : cache.branch(child));
            if (page != child) {
                branch.children[slot] = page;
            }
            branch.counts[slot] += added;
        }
        path[0] = page;
        return (byte[]) body(page);
    }

    private Page own(Page page, Object body) {
        Owner mine = owner();
        Owner other = page.owner;
        if (other == mine && page.kept == null) {
            return page;
        }
        Object copy = body instanceof Branch branch ? branch.copy() : LeafShaper.copy((byte[]) body);
        int weight = Page.weigh(copy);
        int growth = weight - Page.weigh(body);
        privateBytes += other != null && other.editor == mine.editor ? growth : weight;
        newlyUnwritten += other != null && other.period == mine.period ? growth : weight;
        return new Page(copy, mine);
    }

    private Owner owner() {
        if (owner == null) {
            owner = new Owner(cache.period(), lastOwner);
            lastOwner = owner;
        }
        return owner;
    }

    private Page create(Object body) {
        weigh(Page.weigh(body));
        return new Page(body, owner());
    }

    private void replace(Page page, Object body) {
        weigh(Page.weigh(body) - Page.weigh(body(page)));
        page.body = body;
    }

    private void weigh(int bytes) {
        privateBytes += bytes;
        newlyUnwritten += bytes;
    }

    /** Puts the right half of a split beside the page on the path, and splits the parent in turn if it must. */
    private void addSibling(int level, byte[] separator, Object right) {
        long moved = countOf(right);
        if (level == height) {
            Page[] children = {root, create(right)};
            root = create(new Branch(children, new long[] {count - moved, moved}, new byte[][] {separator}));
            height++;
            return;
        }
        Page parentPage = path[level + 1];
        Branch parent = (Branch) body(parentPage);
        int slot = slots[level + 1];
        int before = parent.weight();
        parent.counts[slot] -= moved;
        parent.insertAfter(slot, separator, create(right), moved);
        weigh(parent.weight() - before);
        if (parent.isOverfull()) {
            int cut = parent.middle();
            replace(parentPage, parent.slice(0, cut));
            addSibling(level + 1, parent.separators[cut - 1], parent.slice(cut, parent.children.length));
        }
    }

    /** Returns the page without the keys in a range. A null bound lies beyond the page. */
    private Page cut(Page original, int level, byte @Nullable [] from, byte @Nullable [] to) {
        Page page = own(original, load(original, level));
        if (body(page) instanceof byte[] leaf) {
            int end = to == null ? Leaf.count(leaf) : Leaf.rank(leaf, to, to.length);
            Leaf.remove(leaf, from == null ? 0 : Leaf.rank(leaf, from, from.length), end);
            return page;
        }
        Branch branch = (Branch) body(page);
        int first = from == null ? -1 : branch.childFor(from);
        int last = to == null ? branch.children.length : branch.childBefore(to);
        if (first == last) {
            cutChild(branch, first, level, from, to);
        } else {
            if (to != null) {
                cutChild(branch, last, level, null, to);
            }
            if (from != null) {
                cutChild(branch, first, level, from, null);
            }
            branch.remove(first + 1, last);
        }
        for (int child = Math.min(first + 1, branch.children.length - 1); child >= Math.max(first, 0); child--) {
            if (branch.counts[child] == 0) {
                branch.remove(child, child + 1);
            }
        }
        if (branch.children.length > 0) {
            mend(branch, Math.max(0, Math.min(first, branch.children.length - 1)), level);
        }
        return page;
    }

    private void cutChild(Branch branch, int child, int level, byte @Nullable [] from, byte @Nullable [] to) {
        branch.children[child] = cut(branch.children[child], level - 1, from, to);
        branch.counts[child] = countOf(body(branch.children[child]));
    }

    /** Removes a child that is empty or merges one that is sparse, and tells whether the branch lost a child. */
    private boolean mend(Branch branch, int child, int level) {
        if (branch.counts[child] == 0) {
            branch.remove(child, child + 1);
            return true;
        }
        if (level > 1 && !cache.branch(branch.children[child]).isSparse()) {
            return false;
        }
        return (child > 0 && merge(branch, child - 1, level))
                || (child + 1 < branch.children.length && merge(branch, child, level));
    }

    private boolean merge(Branch branch, int left, int level) {
        Object first = load(branch.children[left], level - 1);
        Object second = load(branch.children[left + 1], level - 1);
        Object merged;
        if (first instanceof Branch inner) {
            merged = inner.fitsWith((Branch) second) ? inner.concat(branch.separators[left], (Branch) second) : null;
        } else {
            merged = LeafShaper.merge((byte[]) first, (byte[]) second);
        }
        if (merged == null) {
            return false;
        }
        branch.children[left] = create(merged);
        branch.counts[left] += branch.counts[left + 1];
        branch.remove(left + 1, left + 2);
        return true;
    }

    /** Makes the separator before the key that follows a removed one a start of that key, so no trace is left. */
    private void renewSeparator(byte[] removed) {
        TreeCursor following = new TreeCursor(this, removed, Ranges.END_OF_KEYS, true);
        if (height == 0 || !following.next()) {
            return;
        }
        byte[] key = following.copyKey();
        byte[] leaf = descend(key, key.length);
        int level = Leaf.search(leaf, key, key.length) == 0 ? staleLevel(key) : 0;
        if (level > 0) {
            ownPath(leaf, 0);
            Branch branch = (Branch) body(path[level]);
            int separator = slots[level] - 1;
            int shared = LeafShaper.shared(branch.separators[separator], key);
            branch.setSeparator(separator, Arrays.copyOf(key, shared + 1));
        }
    }

    /** Returns the level of the separator before the last descent's leaf if it does not start this key, or else 0. */
    private int staleLevel(byte[] first) {
        int stale = 0;
        Page page = root;
        for (int level = height; level > 0; level--) {
            Branch branch = cache.branch(page);
            if (slots[level] > 0) {
                byte[] separator = branch.separators[slots[level] - 1];
                stale = LeafShaper.shared(separator, first) < separator.length ? level : 0;
            }
            page = branch.children[slots[level]];
        }
        return stale;
    }

    private void shrinkRoot() {
        if (count == 0) {
            root = emptyLeaf();
            height = 0;
        }
        while (height > 0 && cache.branch(root).children.length == 1) {
            root = cache.branch(root).children[0];
            height--;
        }
    }

    private Object load(Page page, int level) {
        return level == 0 ? cache.leaf(page) : cache.branch(page);
    }

    /** Returns the body of a page that this editor owns, which is always in memory. */
    private static Object body(Page page) {
        return Objects.requireNonNull(page.body);
    }

    private static long countOf(Object body) {
        return body instanceof Branch branch ? branch.count() : Leaf.count((byte[]) body);
    }
}
