package dev.larchdb.engine.internal.tree;

import org.jspecify.annotations.Nullable;

/**
 * A parent's pointer to a node. It holds the node itself while that is in memory, so a cache hit is a field's read.
 *
 * <p>Only the editor that owns a page changes it, and only until that editor freezes. A page that has been written has
 * an id, and so have all below it; from then on the cache may drop its body.
 */
final class Page extends Resident {
    /** The heap that a page takes without its body. */
    static final int SHELL_BYTES = 48;

    /** A leaf's {@code byte[]} or a {@link Branch}. */
    volatile @Nullable Object body;

    /** Zero until the page is written. */
    volatile long id;

    /** What this page and all below it take in storage; set before {@link #id}. */
    long storedBytes;

    @Nullable
    Owner owner;

    /** What has been decoded from a leaf. From then on no editor may change it in place. */
    volatile @Nullable KeptForm kept;

    /** How many lookups a leaf has had since the cache's count of shortages was {@link #countedSince}. */
    byte lookups;

    int countedSince;

    Page(Object body, @Nullable Owner owner) {
        this.body = body;
        this.owner = owner;
    }

    Page(long id, long storedBytes) {
        this.storedBytes = storedBytes;
        this.id = id;
    }

    /** Tells whether the two are known to hold the same keys. */
    boolean sameAs(Page other) {
        return this == other || (id != 0 && id == other.id);
    }

    @Override
    boolean isInMemory() {
        return body != null;
    }

    @Override
    int release() {
        Object held = body;
        body = null;
        return held == null ? 0 : weigh(held);
    }

    static int weigh(Object body) {
        return SHELL_BYTES + (body instanceof Branch branch ? branch.weight() : 16 + ((byte[]) body).length);
    }

    /**
     * The right to change pages in place, which an editor gives up by taking a new one.
     *
     * <p>{@code period} counts the checkpoints begun before it was taken, and {@code editor} is the same for all the
     * owners of one editor. Both serve only to weigh unwritten pages once, however often they are copied.
     */
    static final class Owner {
        final int period;
        final Object editor;

        Owner(int period, @Nullable Owner earlier) {
            this.period = period;
            this.editor = earlier == null ? this : earlier.editor;
        }
    }
}
