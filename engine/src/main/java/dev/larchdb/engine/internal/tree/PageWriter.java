package dev.larchdb.engine.internal.tree;

import dev.larchdb.engine.internal.health.Watchdog;
import dev.larchdb.engine.internal.storage.Storage;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongFunction;

/** Writes the unwritten pages of trees, children first, one tree at a time. It makes nothing durable. */
public final class PageWriter {
    private final PageCache cache;
    private final Storage storage;
    private final Watchdog watchdog;
    private final ReentrantLock lock = new ReentrantLock();

    public PageWriter(PageCache cache) {
        this.cache = cache;
        this.storage = cache.storage();
        this.watchdog = storage.watchdog();
    }

    /** Writes a frozen tree, which the caller keeps from being swept, and returns how to find it again. */
    public TreeRef write(Tree tree) {
        if (tree.count == 0) {
            return TreeRef.EMPTY;
        }
        watchdog.lock(lock);
        try {
            write(tree.root);
        } finally {
            lock.unlock();
        }
        return new TreeRef(tree.root.id, tree.root.storedBytes, tree.height, tree.count);
    }

    /** Runs work while no page is written. It is given an id above all pages so far, and below all later ones. */
    public <T> T whilePaused(LongFunction<T> work) {
        watchdog.lock(lock);
        try {
            return work.apply(storage.newPageId());
        } finally {
            lock.unlock();
        }
    }

    private void write(Page page) {
        Object body = page.body;
        if (page.id != 0 || body == null) {
            return;
        }
        long bytes = 0;
        if (body instanceof Branch branch) {
            for (Page child : branch.children) {
                write(child);
                bytes += child.storedBytes;
            }
        }
        byte[] stored = PageCodec.encode(body);
        long id = storage.newPageId();
        storage.putPage(id, stored);
        page.storedBytes = bytes + stored.length;
        page.owner = null;
        cache.admit(page, id, body);
    }
}
