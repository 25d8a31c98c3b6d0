package dev.larchdb.engine.internal.upkeep;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.state.EngineLog;
import dev.larchdb.engine.internal.state.Head;
import dev.larchdb.engine.internal.state.LastCheckpoint;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Pins;
import dev.larchdb.engine.internal.storage.Storage;
import java.lang.System.Logger.Level;
import java.util.List;

/** Finds the way back from a full disk: by compaction and, after a delete, by giving up history. */
public final class FullDisk {
    private static final int HISTORY_STEPS = 32;
    private static final long MAX_HISTORY_STEP = 4 << 20;

    private final Storage storage;
    private final Head head;
    private final Pins pins;
    private final RetainedHistory history;
    private final LastCheckpoint lastCheckpoint;
    private final Checkpointer checkpointer;
    private final Compactor compactor;

    private volatile boolean deleted;

    // As of the last attempt to make room: the head, or -1 if there was none, and the pins that kept pages.
    private volatile long triedAt = -1;
    private volatile List<Pin> keepers = List.of();

    public FullDisk(
            Storage storage,
            Head head,
            Pins pins,
            RetainedHistory history,
            LastCheckpoint lastCheckpoint,
            Checkpointer checkpointer,
            Compactor compactor) {
        this.storage = storage;
        this.head = head;
        this.pins = pins;
        this.history = history;
        this.lastCheckpoint = lastCheckpoint;
        this.checkpointer = checkpointer;
        this.compactor = compactor;
    }

    /** Tells whether the disk is full, after taking the reserve again if it fits. */
    boolean persists() {
        if (storage.trouble() instanceof DiskFullException) {
            try {
                storage.requireRoom();
            } catch (DiskFullException e) {
                return true;
            }
        }
        deleted = false;
        triedAt = -1;
        keepers = List.of();
        return false;
    }

    void afterDelete() {
        if (storage.trouble() instanceof DiskFullException) {
            deleted = true;
            triedAt = -1;
        }
    }

    /** Tells whether something has happened since the last attempt to make room that may let another free more. */
    boolean isWorthTrying() {
        return triedAt != head.get().number() || !keepers.stream().allMatch(Pin::isOpen);
    }

    void makeRoom() {
        long latest = head.get().number();
        triedAt = latest;
        keepers = pins.open().stream()
                .filter(pin -> pin.state.number() < latest || !pin.staged.isEmpty())
                .toList();
        boolean afterDelete = deleted;
        deleted = false;
        try {
            if (!compactsToRoom() && afterDelete) {
                giveUpHistory(latest);
            }
        } finally {
            // Until the disk has room, or no history is left, the delete has not had its due.
            if (afterDelete && history.oldest().number() < latest && persists()) {
                deleted = true;
            }
        }
    }

    /** Frees all that nothing needs, and tells whether the reserve then fits. */
    private boolean compactsToRoom() {
        try {
            compactor.compact(true);
            storage.requireRoom();
            return true;
        } catch (DiskFullException e) {
            return false;
        }
    }

    /** Lets go of the oldest history in steps until there is room, since it holds a copy of all that was deleted. */
    private void giveUpHistory(long latest) {
        Stamp before = history.oldest();
        if (history.anchors().stream().anyMatch(anchor -> !anchor.required())) {
            // These only save time.
            history.anchors().forEach(history::dropUnlessRequired);
            if (compactsToRoom()) {
                return;
            }
        }
        long step = Math.min(MAX_HISTORY_STEP, (head.get().stamp().volume() - before.volume()) / HISTORY_STEPS);
        boolean room = false;
        while (!room
                && history.oldest().number() < Math.min(latest, checkpointed().number())) {
            long log = storage.logBytes();
            int anchors = history.anchors().size();
            checkpointer.forgetBefore(endOfStep(step));
            boolean freed = storage.logBytes() < log || history.anchors().size() < anchors;
            room = freed ? compactsToRoom() : !persists();
        }
        if (history.oldest().number() > before.number()) {
            EngineLog.LOG.log(
                    Level.WARNING,
                    "Data was deleted on a full disk. To make room, history now starts at commit "
                            + history.oldest().number() + " and no longer at " + before.number() + ".");
        }
    }

    /** Returns the commit after so many bytes of the oldest log, or after the first whose pages are kept. */
    private long endOfStep(long bytes) {
        Stamp oldest = history.oldest();
        long end = history.log()
                .lastMatching(oldest, checkpointed(), stamp -> stamp.volume() - oldest.volume() <= bytes)
                .number();
        List<Anchor> anchors = history.anchors();
        return (anchors.isEmpty() ? end : Math.min(end, anchors.get(0).number())) + 1;
    }

    private Stamp checkpointed() {
        return lastCheckpoint.get().latest().stamp();
    }
}
