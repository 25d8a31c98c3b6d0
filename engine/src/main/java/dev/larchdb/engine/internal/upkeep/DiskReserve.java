package dev.larchdb.engine.internal.upkeep;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import dev.larchdb.engine.internal.state.Head;
import dev.larchdb.engine.internal.state.LastCheckpoint;
import dev.larchdb.engine.internal.state.TreeStore;

/**
 * Sizes the room that storage sets aside for a full disk.
 *
 * <p>Nothing can be freed before a checkpoint has been written, so the reserve grows with the changed pages: it holds
 * room for those, and for the deletes that are to come.
 */
public final class DiskReserve {
    private static final long MIN_RESERVE = 1 << 20;
    private static final long MAX_RESERVE = 64 << 20;

    private final TreeStore store;
    private final Head head;
    private final LastCheckpoint lastCheckpoint;

    /** The part of the reserve that is for changed pages. */
    private volatile long cover;

    private volatile boolean reserved;

    public DiskReserve(TreeStore store, Head head, LastCheckpoint lastCheckpoint) {
        this.store = store;
        this.head = head;
        this.lastCheckpoint = lastCheckpoint;
    }

    /** Returns about the most that the next checkpoint can take: its pages as they are on the heap, or all the data. */
    long need() {
        Anchor latest = lastCheckpoint.get().latest();
        long tail = head.get().stamp().volume() - latest.stamp().volume();
        return Math.min(store.cache().unwrittenBytes(), latest.tree().storedBytes() + tail);
    }

    /** Lets the reserve follow the changed pages, and tells whether it could. If not, they should be written while they fit. */
    boolean keepCovered() {
        start();
        if (need() > cover + MIN_RESERVE / 2 && store.storage().trouble() == null) {
            cover = need() * 5 / 4;
            reserve();
            return !(store.storage().trouble() instanceof DiskFullException);
        }
        return true;
    }

    /** Sizes the reserve after a checkpoint. A steady load keeps its size, so that it is not written again and again. */
    void afterCheckpoint(long needed) {
        cover = store.storage().trouble() == null ? Math.min(cover, needed * 3 / 2) : 0;
        if (reserved) {
            reserve();
        }
    }

    /** Takes the reserve the first time. Its size grows with the data, so opening does not wait for it. */
    void start() {
        if (!reserved) {
            reserve();
        }
    }

    private void reserve() {
        long data = lastCheckpoint.get().latest().tree().storedBytes();
        store.storage().reserve(cover + Math.max(MIN_RESERVE, Math.min(MAX_RESERVE, Long.highestOneBit(data / 4))));
        reserved = true;
    }
}
