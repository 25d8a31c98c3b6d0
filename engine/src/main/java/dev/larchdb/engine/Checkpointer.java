package dev.larchdb.engine;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.tree.TreeRef;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** Writes the head's pages, publishes its root, and lets go of the log that neither recovery nor history needs. */
final class Checkpointer {
    private static final long MIN_ANCHOR_SPACING = 16 << 20;

    private final Engine engine;
    private final ReentrantLock lock = new ReentrantLock();
    private final AtomicInteger logHolds = new AtomicInteger();
    private volatile Checkpoint published;
    private volatile long publishedAt = System.nanoTime();

    /** What the required anchors take beyond the head's pages, which the log must leave room for. */
    private long anchorBytes;

    /** Whether a failure has left it open if storage holds {@link #published} or one that was meant to follow it. */
    private boolean inDoubt;

    Checkpointer(Engine engine, Checkpoint published) {
        this.engine = engine;
        this.published = published;
    }

    Checkpoint published() {
        return published;
    }

    /** Notes that the head has been rebuilt on a checkpoint, which may be another instance's. The lock must be held. */
    void adopted(Checkpoint checkpoint) {
        published = checkpoint;
        publishedAt = System.nanoTime();
    }

    Duration age() {
        return Duration.ofNanos(System.nanoTime() - publishedAt);
    }

    /** Tells whether the unwritten pages or the log's tail have passed a multiple of their budgets. */
    boolean isPast(int times) {
        long tail =
                engine.head.get().stamp().volume() - published.latest().stamp().volume();
        return engine.cache.unwrittenBytes() / times > engine.budgets.unwritten()
                || tail / times > engine.options.checkpointSize();
    }

    void checkpointIfPast(int times) {
        exclusively(() -> {
            engine.membership.adopt();
            if (isPast(times)) {
                checkpoint(false);
            }
            return published;
        });
    }

    /** Makes a checkpoint of the head, and with {@code purge} lets go of all history. */
    void checkpoint(boolean purge) {
        exclusively(() -> {
            long first = purge ? Long.MAX_VALUE : 0;
            long previous = publishedAt;
            long needed = engine.fullDisk.need();
            publishedAt = System.nanoTime();
            try {
                engine.membership.adopt();
                while (!publish(writeHead(), first) && purge) {
                    // Another instance's checkpoint came first, and may have kept history.
                }
            } catch (DiskFullException e) {
                // Free what the last checkpoint allows, and try again with that and the reserve.
                publish(published.latest(), first);
                publish(writeHead(), first);
            }
            writeLongReaders(previous);
            engine.fullDisk.afterCheckpoint(needed);
            return published;
        });
    }

    /**
     * Publishes the last checkpoint again, with what is now left of the past, and tells whether there was room for that.
     * Either way storage then holds {@link #published()}. The lock must be held.
     */
    boolean republish(long requiredAnchorBytes) {
        anchorBytes = requiredAnchorBytes;
        try {
            publish(published.latest(), 0);
            return true;
        } catch (DiskFullException e) {
            if (inDoubt) {
                throw e;
            }
            return false;
        }
    }

    /** Lets go of the history before a commit, or before the last checkpoint if that is earlier. */
    void forgetBefore(long commit) {
        exclusively(() -> {
            engine.membership.adopt();
            return publish(published.latest(), commit);
        });
    }

    /** Runs work while the log is not pruned. */
    <T> T holdingLog(Supplier<T> work) {
        logHolds.incrementAndGet();
        try {
            return work.get();
        } finally {
            logHolds.decrementAndGet();
        }
    }

    <T> T exclusively(Supplier<T> work) {
        lock.lock();
        try {
            return work.get();
        } finally {
            lock.unlock();
        }
    }

    private Anchor writeHead() {
        long unwritten = engine.cache.beginCheckpoint();
        Version head = engine.head.get();
        if (head.number() == published.latest().number()) {
            engine.cache.endCheckpoint(unwritten);
            return published.latest();
        }
        TreeRef tree = engine.pages.write(head.tree());
        engine.cache.endCheckpoint(unwritten);
        Anchor anchor = new Anchor(head.stamp(), tree, false);
        engine.past.offer(anchor, Math.max(MIN_ANCHOR_SPACING, tree.storedBytes() / 2));
        return anchor;
    }

    /** Writes the changed pages that only readers older than a whole checkpoint have, so the cache can drop those too. */
    private void writeLongReaders(long previousCheckpoint) {
        try {
            for (Pin pin : engine.pins.open()) {
                if (pin.wasOpenedBy(previousCheckpoint) && engine.storage.trouble() == null) {
                    engine.pages.write(pin.version.tree());
                }
            }
        } catch (DiskFullException e) {
            // They stay on the heap until there is room.
        }
    }

    /** Publishes a checkpoint whose history starts where the retention says, but no earlier than the given commit. */
    private boolean publish(Anchor latest, long first) {
        Stamp oldest = first >= latest.number() ? latest.stamp() : horizon(latest.stamp(), first);
        List<Anchor> anchors = engine.past.anchors().stream()
                .filter(anchor -> anchor.number() >= oldest.number() && anchor.number() <= latest.number())
                .toList();
        Checkpoint next = new Checkpoint(latest, oldest, anchors);
        if ((inDoubt || !next.equals(published)) && !replaceBy(next)) {
            return false;
        }
        // Not before now: recovery from the checkpoint that stood needs the anchors in its tail.
        if (engine.past.forgetBefore(oldest)) {
            engine.compactor.request();
        }
        if (logHolds.get() == 0) {
            engine.membership.prune(oldest.number() + 1);
        }
        return true;
    }

    private boolean replaceBy(Checkpoint next) {
        try {
            boolean replaced = engine.membership.publish(next);
            if (replaced) {
                published = next;
            }
            inDoubt = false;
            return replaced;
        } catch (RuntimeException | Error e) {
            inDoubt |= !(e instanceof DiskFullException);
            throw e;
        }
    }

    /** Returns the oldest commit that the retention keeps, from the given one on. */
    private Stamp horizon(Stamp latest, long first) {
        long retention = TimeUnit.MICROSECONDS.convert(engine.options.historyRetention());
        long cutoff = retention == 0 ? Long.MAX_VALUE : Stamp.microsOf(Instant.now()) - retention;
        long room = engine.options.historyMaxSize() - anchorBytes;
        return engine.past
                .log()
                .lastMatching(
                        engine.past.oldest(),
                        latest,
                        stamp -> stamp.number() <= first
                                || engine.past.timeline.corrected(stamp).micros() <= cutoff
                                || latest.volume() - stamp.volume() >= room);
    }
}
