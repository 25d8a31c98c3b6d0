package dev.larchdb.engine.internal.upkeep;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import dev.larchdb.engine.internal.state.CommitLock;
import dev.larchdb.engine.internal.state.Head;
import dev.larchdb.engine.internal.state.LastCheckpoint;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.tree.PageMarker;
import dev.larchdb.engine.internal.tree.Tree;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Frees the pages that nothing reaches: it marks from every root in use, and has storage sweep the rest.
 *
 * <p>The roots are taken while no commit is half done and no page is being written. Any tree that comes later consists
 * of marked pages and of pages with higher ids, so commits, checkpoints and readers all go on during the sweep.
 */
public final class Compactor {
    private static final long HELD_RECHECK_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final TreeStore store;
    private final Head head;
    private final RetainedHistory history;
    private final CommitLock commitLock;
    private final LastCheckpoint lastCheckpoint;
    private final Custody custody;
    private final Checkpointer checkpointer;
    private final ReentrantLock lock = new ReentrantLock();

    // As of the last sweep: what storage had beyond the latest checkpoint, and how much of that only readers needed.
    private volatile long surplus;
    private volatile long held;
    private volatile long sweptAt = System.nanoTime();
    private volatile boolean requested;

    private record Roots(List<Tree> trees, long below) {}

    public Compactor(
            TreeStore store,
            Head head,
            RetainedHistory history,
            CommitLock commitLock,
            LastCheckpoint lastCheckpoint,
            Custody custody,
            Checkpointer checkpointer) {
        this.store = store;
        this.head = head;
        this.history = history;
        this.commitLock = commitLock;
        this.lastCheckpoint = lastCheckpoint;
        this.custody = custody;
        this.checkpointer = checkpointer;
    }

    /** Takes stock after opening, when it is not known how much of the surplus is history. */
    public void start() {
        surplus = surplus();
        requested = surplus > allowance();
    }

    boolean isDue() {
        return requested
                || checkpointer.hasFreedPages()
                || isPast(1)
                || (held > allowance() && System.nanoTime() - sweptAt > HELD_RECHECK_NANOS);
    }

    /** Tells whether the pages that died since the last sweep have passed a multiple of their allowance. */
    boolean isPast(int times) {
        long now = surplus();
        if (now < surplus) {
            surplus = now;
        }
        return (now - surplus) / times > allowance();
    }

    void compactIfPast(int times) {
        store.storage().watchdog().lock(lock);
        try {
            if (isPast(times)) {
                compact(false);
            }
        } finally {
            lock.unlock();
        }
    }

    /** Frees what is worth the work, or with {@code thorough} all that can be. */
    public void compact(boolean thorough) {
        store.storage().watchdog().lock(lock);
        try {
            try {
                if (thorough || store.storage().trouble() != null || isMostlyAhead()) {
                    checkpointer.checkpoint(false);
                }
            } catch (DiskFullException e) {
                sweep(true);
                checkpointer.checkpoint(false);
            }
            sweep(thorough);
        } finally {
            lock.unlock();
        }
    }

    /** Tells whether a commit by reference has come since the checkpoint, whose pages a sweep could not yet judge. */
    private boolean isMostlyAhead() {
        List<Anchor> anchors = history.anchors();
        return !anchors.isEmpty()
                && anchors.get(anchors.size() - 1).number()
                        > lastCheckpoint.get().latest().number();
    }

    private void sweep(boolean thorough) {
        requested = false;
        checkpointer.beforeSweep();
        PageMarker marker = new PageMarker();
        long below = lastCheckpoint.exclusively(() -> mark(marker));
        long before = lastCheckpoint.get().latest().tree().storedBytes();
        long known = store.storage().pageBytes();
        long heldHere = held;
        held = heldHere + custody.sweep(marker, below, thorough);
        surplus = Math.min(known, store.storage().pageBytes()) - before;
        sweptAt = System.nanoTime();
    }

    private long mark(PageMarker marker) {
        marker.mark(treeOf(lastCheckpoint.get().latest()));
        fitHistory(marker);
        Roots roots = commitLock.exclusively(() -> {
            custody.requireSweepable(head.get());
            return store.pages().whilePaused(below -> new Roots(history.treesInUse(), below));
        });
        history.anchors().forEach(anchor -> marker.mark(treeOf(anchor)));
        lastCheckpoint.get().anchors().forEach(anchor -> marker.mark(treeOf(anchor)));
        held = roots.trees.stream().mapToLong(marker::mark).sum();
        return roots.below;
    }

    /**
     * Marks the anchors that fit the history's size, newest first. An anchor that only saves time gives way to the log;
     * where a required one does not fit, history ends.
     */
    private void fitHistory(PageMarker marker) {
        Checkpoint checkpoint = lastCheckpoint.get();
        long volume = checkpoint.latest().stamp().volume();
        long room = history.retention.bytes();
        long required = 0;
        List<Anchor> anchors = history.anchors();
        for (int i = anchors.size() - 1; i >= 0; i--) {
            Anchor anchor = anchors.get(i);
            if (anchor.required() && anchor.number() < checkpoint.latest().number()) {
                long left = room - required - (volume - anchor.stamp().volume());
                long bytes = marker.markIfWithin(treeOf(anchor), left);
                if (bytes < 0) {
                    history.forgetBefore(history.log().get(anchor.number() + 1).stamp());
                    break;
                }
                required += bytes;
            }
        }
        long left = room - required - (volume - history.oldest().volume());
        anchors = history.anchors();
        for (int i = anchors.size() - 1; i >= 0; i--) {
            Anchor anchor = anchors.get(i);
            long bytes = anchor.required() ? 0 : marker.markIfWithin(treeOf(anchor), Math.max(0, left));
            if (bytes < 0) {
                history.dropUnlessRequired(anchor);
            } else {
                left -= bytes;
            }
        }
        if (!checkpointer.republish(required)) {
            // The anchors of the checkpoint that stands are marked all the same, and the sweep may make room.
            requested = true;
        }
    }

    private Tree treeOf(Anchor anchor) {
        return store.open(anchor.tree());
    }

    private long surplus() {
        return store.storage().pageBytes() - liveBytes();
    }

    private long allowance() {
        return Math.max(liveBytes(), held) / 4 + store.budgets().garbage();
    }

    private long liveBytes() {
        return lastCheckpoint.get().latest().tree().storedBytes();
    }
}
