package dev.larchdb.engine;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import java.lang.System.Logger.Level;
import java.util.List;

/**
 * Keeps a way back from a full disk, and takes it.
 *
 * <p>Nothing can be freed before a checkpoint has been written, so the reserve grows with the changed pages: it holds
 * room for those, and for the deletes that are to come.
 */
final class FullDisk {
    private static final long MIN_RESERVE = 1 << 20;
    private static final long MAX_RESERVE = 64 << 20;

    private final Engine engine;

    /** The part of the reserve that is for changed pages. */
    private volatile long cover;

    private volatile boolean reserved;
    private volatile boolean deleted;

    // As of the last attempt to make room: the head, or -1 if there was none, and the pins that kept pages.
    private volatile long triedAt = -1;
    private volatile List<Pin> keepers = List.of();

    FullDisk(Engine engine) {
        this.engine = engine;
    }

    /** Tells whether the disk is full, after taking the reserve again if it fits. */
    boolean persists() {
        if (engine.storage.trouble() instanceof DiskFullException) {
            try {
                engine.storage.requireRoom();
            } catch (DiskFullException e) {
                return true;
            }
        }
        deleted = false;
        triedAt = -1;
        keepers = List.of();
        return false;
    }

    /** Returns about the most that the next checkpoint can take: its pages as they are on the heap, or all the data. */
    long need() {
        Anchor latest = engine.checkpointer.published().latest();
        long tail = engine.head.get().stamp().volume() - latest.stamp().volume();
        return Math.min(engine.cache.unwrittenBytes(), latest.tree().storedBytes() + tail);
    }

    /** Lets the reserve follow the changed pages, or writes those while they still fit. */
    void keepCovered() {
        startReserve();
        if (need() > cover + MIN_RESERVE / 2 && engine.storage.trouble() == null) {
            cover = need() * 5 / 4;
            reserve();
            if (engine.storage.trouble() instanceof DiskFullException) {
                engine.checkpointer.checkpoint(false);
            }
        }
    }

    /** Sizes the reserve after a checkpoint. A steady load keeps its size, so that it is not written again and again. */
    void afterCheckpoint(long needed) {
        cover = engine.storage.trouble() == null ? Math.min(cover, needed * 3 / 2) : 0;
        if (reserved) {
            reserve();
        }
    }

    /** Takes the reserve the first time. Its size grows with the data, so opening does not wait for it. */
    void startReserve() {
        if (!reserved) {
            reserve();
        }
    }

    private void reserve() {
        long data = engine.checkpointer.published().latest().tree().storedBytes();
        engine.storage.reserve(cover + Math.max(MIN_RESERVE, Math.min(MAX_RESERVE, Long.highestOneBit(data / 4))));
        reserved = true;
    }

    void afterDelete() {
        if (engine.storage.trouble() instanceof DiskFullException) {
            deleted = true;
            triedAt = -1;
        }
    }

    /** Tells whether something has happened since the last attempt to make room that may let another free more. */
    boolean isWorthTrying() {
        return triedAt != engine.head.get().number() || !keepers.stream().allMatch(Pin::isOpen);
    }

    void makeRoom() {
        long head = engine.head.get().number();
        triedAt = head;
        keepers = engine.pins.open().stream()
                .filter(pin -> pin.version.number() < head || !pin.staged.isEmpty())
                .toList();
        // A delete frees nothing while history keeps what it deleted.
        boolean purge = deleted;
        deleted = false;
        if (purge && engine.past.oldest().number() < head) {
            Engine.LOG.log(Level.WARNING, "Data was deleted on a full disk, so all history is let go to make room.");
        }
        try {
            engine.checkpointer.checkpoint(purge);
        } catch (DiskFullException e) {
            if (purge) {
                deleted = true;
            }
            // This frees what it can first, and throws if the checkpoint does not fit even then.
            engine.compactor.compact(true);
            engine.checkpointer.checkpoint(purge);
        }
        engine.compactor.compact(true);
    }
}
