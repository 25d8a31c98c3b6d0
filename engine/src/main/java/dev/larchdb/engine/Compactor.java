package dev.larchdb.engine;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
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
final class Compactor {
    private static final long HELD_RECHECK_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final Engine engine;
    private final ReentrantLock lock = new ReentrantLock();

    // As of the last sweep: what storage had beyond the latest checkpoint, and how much of that only readers needed.
    private volatile long surplus;
    private volatile long held;
    private volatile long sweptAt = System.nanoTime();
    private volatile boolean requested;

    private record Roots(List<Tree> trees, long below) {}

    Compactor(Engine engine) {
        this.engine = engine;
    }

    /** Takes stock after opening, when it is not known how much of the surplus is history. */
    void start() {
        surplus = surplus();
        requested = surplus > allowance();
    }

    void request() {
        requested = true;
    }

    boolean isDue() {
        return requested || isPast(1) || (held > allowance() && System.nanoTime() - sweptAt > HELD_RECHECK_NANOS);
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
        lock.lock();
        try {
            if (isPast(times)) {
                compact(false);
            }
        } finally {
            lock.unlock();
        }
    }

    /** Frees what is worth the work, or with {@code thorough} all that can be. */
    void compact(boolean thorough) {
        lock.lock();
        try {
            try {
                if (thorough || engine.storage.trouble() != null || isMostlyAhead()) {
                    engine.checkpointer.checkpoint(false);
                }
            } catch (DiskFullException e) {
                sweep(true);
                engine.checkpointer.checkpoint(false);
            }
            sweep(thorough);
        } finally {
            lock.unlock();
        }
    }

    /** Tells whether a commit by reference has come since the checkpoint, whose pages a sweep could not yet judge. */
    private boolean isMostlyAhead() {
        List<Anchor> anchors = engine.past.anchors();
        return !anchors.isEmpty()
                && anchors.get(anchors.size() - 1).number()
                        > engine.checkpointer.published().latest().number();
    }

    private void sweep(boolean thorough) {
        requested = false;
        PageMarker marker = new PageMarker();
        long below = engine.checkpointer.exclusively(() -> mark(marker));
        long before = engine.checkpointer.published().latest().tree().storedBytes();
        long known = engine.storage.pageBytes();
        long heldHere = held;
        held = heldHere + engine.membership.sweep(marker, below, thorough);
        surplus = Math.min(known, engine.storage.pageBytes()) - before;
        sweptAt = System.nanoTime();
    }

    private long mark(PageMarker marker) {
        marker.mark(treeOf(engine.checkpointer.published().latest()));
        fitHistory(marker);
        Roots roots = engine.committer.exclusively(() -> {
            engine.membership.requireSweepable(engine.head.get());
            return engine.pages.whilePaused(below -> new Roots(engine.past.treesInUse(), below));
        });
        engine.past.anchors().forEach(anchor -> marker.mark(treeOf(anchor)));
        engine.checkpointer.published().anchors().forEach(anchor -> marker.mark(treeOf(anchor)));
        held = roots.trees.stream().mapToLong(marker::mark).sum();
        return roots.below;
    }

    /**
     * Marks the anchors that fit the history's size, newest first. An anchor that only saves time gives way to the log;
     * where a required one does not fit, history ends.
     */
    private void fitHistory(PageMarker marker) {
        Checkpoint checkpoint = engine.checkpointer.published();
        long volume = checkpoint.latest().stamp().volume();
        long room = engine.options.historyMaxSize();
        long required = 0;
        List<Anchor> anchors = engine.past.anchors();
        for (int i = anchors.size() - 1; i >= 0; i--) {
            Anchor anchor = anchors.get(i);
            if (anchor.required() && anchor.number() < checkpoint.latest().number()) {
                long left = room - required - (volume - anchor.stamp().volume());
                long bytes = marker.markIfWithin(treeOf(anchor), left);
                if (bytes < 0) {
                    engine.past.forgetBefore(
                            engine.past.log().get(anchor.number() + 1).stamp());
                    break;
                }
                required += bytes;
            }
        }
        long left = room - required - (volume - engine.past.oldest().volume());
        anchors = engine.past.anchors();
        for (int i = anchors.size() - 1; i >= 0; i--) {
            Anchor anchor = anchors.get(i);
            long bytes = anchor.required() ? 0 : marker.markIfWithin(treeOf(anchor), Math.max(0, left));
            if (bytes < 0) {
                engine.past.dropUnlessRequired(anchor);
            } else {
                left -= bytes;
            }
        }
        if (!engine.checkpointer.republish(required)) {
            // The anchors of the checkpoint that stands are marked all the same, and the sweep may make room.
            requested = true;
        }
    }

    private Tree treeOf(Anchor anchor) {
        return Tree.open(engine.cache, anchor.tree());
    }

    private long surplus() {
        return engine.storage.pageBytes() - liveBytes();
    }

    private long allowance() {
        return Math.max(liveBytes(), held) / 4 + engine.budgets.garbage();
    }

    private long liveBytes() {
        return engine.checkpointer.published().latest().tree().storedBytes();
    }
}
