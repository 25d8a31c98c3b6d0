package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.internal.storage.PageSet;

/** Collects the ids of the pages that trees reach. It reads branches only, and none twice. */
public final class PageMarker {
    private final PageSet marked = new PageSet();

    public PageSet marked() {
        return marked;
    }

    /** Marks a frozen tree, and returns the stored size of the pages that were not marked before. */
    public long mark(Tree tree) {
        return markIfWithin(tree, Long.MAX_VALUE);
    }

    /** Does as {@link #mark} if the result is within the limit; otherwise it marks nothing and returns -1. */
    public long markIfWithin(Tree tree, long limit) {
        PageSet found = new PageSet();
        long bytes = visit(tree.cache, tree.root, tree.height, found);
        if (bytes > limit) {
            return -1;
        }
        marked.addAll(found);
        return bytes;
    }

    private long visit(PageCache cache, Page page, int level, PageSet found) {
        long id = page.id;
        if (id != 0 && (marked.contains(id) || !found.add(id))) {
            return 0;
        }
        long bytes = id == 0 ? 0 : page.storedBytes;
        if (level > 0) {
            for (Page child : ((Branch) cache.peek(page, true)).children) {
                bytes += visit(cache, child, level - 1, found) - (id == 0 ? 0 : child.storedBytes);
            }
        }
        return bytes;
    }
}
