package dev.larchdb.engine;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import dev.larchdb.engine.internal.log.Stamp;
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
    private static final int HISTORY_STEPS = 32;
    private static final long MAX_HISTORY_STEP = 4 << 20;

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
        boolean afterDelete = deleted;
        deleted = false;
        try {
            if (!compactsToRoom() && afterDelete) {
                giveUpHistory(head);
            }
        } finally {
            // Until the disk has room, or no history is left, the delete has not had its due.
            if (afterDelete && engine.past.oldest().number() < head && persists()) {
                deleted = true;
            }
        }
    }

    /** Frees all that nothing needs, and tells whether the reserve then fits. */
    private boolean compactsToRoom() {
        try {
            engine.compactor.compact(true);
            engine.storage.requireRoom();
            return true;
        } catch (DiskFullException e) {
            return false;
        }
    }

    /** Lets go of the oldest history in steps until there is room, since it holds a copy of all that was deleted. */
    private void giveUpHistory(long head) {
        Past past = engine.past;
        Stamp before = past.oldest();
        if (past.anchors().stream().anyMatch(anchor -> !anchor.required())) {
            // These only save time.
            past.anchors().forEach(past::dropUnlessRequired);
            if (compactsToRoom()) {
                return;
            }
        }
        long step = Math.min(MAX_HISTORY_STEP, (engine.head.get().stamp().volume() - before.volume()) / HISTORY_STEPS);
        boolean room = false;
        while (!room && past.oldest().number() < Math.min(head, checkpointed().number())) {
            long log = engine.storage.logBytes();
            int anchors = past.anchors().size();
            engine.checkpointer.forgetBefore(endOfStep(step));
            boolean freed = engine.storage.logBytes() < log || past.anchors().size() < anchors;
            room = freed ? compactsToRoom() : !persists();
        }
        if (past.oldest().number() > before.number()) {
            Engine.LOG.log(
                    Level.WARNING,
                    "Data was deleted on a full disk. To make room, history now starts at commit "
                            + past.oldest().number() + " and no longer at " + before.number() + ".");
        }
    }

    /** Returns the commit after so many bytes of the oldest log, or after the first whose pages are kept. */
    private long endOfStep(long bytes) {
        Stamp oldest = engine.past.oldest();
        long end = engine.past
                .log()
                .lastMatching(oldest, checkpointed(), stamp -> stamp.volume() - oldest.volume() <= bytes)
                .number();
        List<Anchor> anchors = engine.past.anchors();
        return (anchors.isEmpty() ? end : Math.min(end, anchors.get(0).number())) + 1;
    }

    private Stamp checkpointed() {
        return engine.checkpointer.published().latest().stamp();
    }
}
