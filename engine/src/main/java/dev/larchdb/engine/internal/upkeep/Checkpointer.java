package dev.larchdb.engine.internal.upkeep;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.history.Positions;
import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.Head;
import dev.larchdb.engine.internal.state.LastCheckpoint;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Pins;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.tree.TreeRef;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Writes the head's pages, publishes its root, and lets go of the log that neither recovery nor history needs. */
public final class Checkpointer {
    private static final long MIN_ANCHOR_SPACING = 16 << 20;

    private final TreeStore store;
    private final Head head;
    private final Pins pins;
    private final RetainedHistory history;
    private final LastCheckpoint lastCheckpoint;
    private final Custody custody;
    private final DiskReserve reserve;

    /** Whether history has let go of pages since the last sweep began. */
    private volatile boolean freedPages;

    /** What the required anchors take beyond the head's pages, which the log must leave room for. */
    private long anchorBytes;

    /** Whether a failure has left it open if storage holds the last checkpoint or one that was meant to follow it. */
    private boolean inDoubt;

    public Checkpointer(
            TreeStore store,
            Head head,
            Pins pins,
            RetainedHistory history,
            LastCheckpoint lastCheckpoint,
            Custody custody,
            DiskReserve reserve) {
        this.store = store;
        this.head = head;
        this.pins = pins;
        this.history = history;
        this.lastCheckpoint = lastCheckpoint;
        this.custody = custody;
        this.reserve = reserve;
    }

    Duration age() {
        return lastCheckpoint.age();
    }

    boolean hasFreedPages() {
        return freedPages;
    }

    void beforeSweep() {
        freedPages = false;
    }

    /** Tells whether the unwritten pages or the log's tail have passed a multiple of their budgets. */
    boolean isPast(int times) {
        long tail = head.get().stamp().volume()
                - lastCheckpoint.get().latest().stamp().volume();
        return store.cache().unwrittenBytes() / times > store.budgets().unwritten()
                || tail / times > store.budgets().logTail();
    }

    void checkpointIfPast(int times) {
        lastCheckpoint.exclusively(() -> {
            custody.adopt();
            if (isPast(times)) {
                checkpoint(false);
            }
            return lastCheckpoint.get();
        });
    }

    /** Makes a checkpoint of the head, and with {@code purge} lets go of all history. */
    public void checkpoint(boolean purge) {
        lastCheckpoint.exclusively(() -> {
            long first = purge ? Long.MAX_VALUE : 0;
            long previous = lastCheckpoint.renew();
            long needed = reserve.need();
            try {
                custody.adopt();
                while (!publish(writeHead(), first) && purge) {
                    // Another instance's checkpoint came first, and may have kept history.
                }
            } catch (DiskFullException e) {
                // Free what the last checkpoint allows, and try again with that and the reserve.
                publish(lastCheckpoint.get().latest(), first);
                publish(writeHead(), first);
            }
            writeLongReaders(previous);
            reserve.afterCheckpoint(needed);
            return lastCheckpoint.get();
        });
    }

    /**
     * Publishes the last checkpoint again, with what is now left of the past, and tells whether there was room for that.
     * Either way storage then holds the last checkpoint. The lock must be held.
     */
    boolean republish(long requiredAnchorBytes) {
        anchorBytes = requiredAnchorBytes;
        try {
            publish(lastCheckpoint.get().latest(), 0);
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
        lastCheckpoint.exclusively(() -> {
            custody.adopt();
            return publish(lastCheckpoint.get().latest(), commit);
        });
    }

    private Anchor writeHead() {
        long unwritten = store.cache().beginCheckpoint();
        DatabaseState latest = head.get();
        if (latest.number() == lastCheckpoint.get().latest().number()) {
            store.cache().endCheckpoint(unwritten);
            return lastCheckpoint.get().latest();
        }
        TreeRef tree = store.pages().write(latest.tree());
        store.cache().endCheckpoint(unwritten);
        Anchor anchor = new Anchor(latest.stamp(), tree, false);
        history.offer(anchor, Math.max(MIN_ANCHOR_SPACING, tree.storedBytes() / 2));
        return anchor;
    }

    /** Writes the changed pages that only readers older than a whole checkpoint have, so the cache can drop those too. */
    private void writeLongReaders(long previousCheckpoint) {
        try {
            for (Pin pin : pins.open()) {
                if (pin.wasOpenedBy(previousCheckpoint) && store.storage().trouble() == null) {
                    store.pages().write(pin.state.tree());
                }
            }
        } catch (DiskFullException e) {
            // They stay on the heap until there is room.
        }
    }

    /** Publishes a checkpoint whose history starts where the retention says, but no earlier than the given commit. */
    private boolean publish(Anchor latest, long first) {
        Stamp oldest = first >= latest.number() ? latest.stamp() : horizon(latest, first);
        List<Anchor> anchors = history.anchors().stream()
                .filter(anchor -> anchor.number() >= oldest.number() && anchor.number() <= latest.number())
                .toList();
        Checkpoint next = new Checkpoint(latest, oldest, anchors);
        if ((inDoubt || !next.equals(lastCheckpoint.get())) && !replaceBy(next)) {
            return false;
        }
        // Not before now: recovery from the checkpoint that stood needs the anchors in its tail.
        if (history.forgetBefore(oldest)) {
            freedPages = true;
        }
        if (!lastCheckpoint.isLogHeld()) {
            custody.prune(oldest.number() + 1);
        }
        return true;
    }

    private boolean replaceBy(Checkpoint next) {
        try {
            boolean replaced = custody.publish(next);
            if (replaced) {
                lastCheckpoint.set(next);
            }
            inDoubt = false;
            return replaced;
        } catch (RuntimeException | Error e) {
            inDoubt |= !(e instanceof DiskFullException);
            throw e;
        }
    }

    /** Returns the oldest commit that the retention keeps, from the given one on. */
    private Stamp horizon(Anchor checkpoint, long first) {
        Stamp latest = checkpoint.stamp();
        long expired = cutoff(history.retention.age());
        long abandoned = cutoff(history.retention.hold());
        // The checkpoint's positions count, since a crash may take back later ones.
        long handled = Positions.earliest(head.get().tree()) == Long.MAX_VALUE
                ? Long.MAX_VALUE
                : Positions.earliest(store.open(checkpoint.tree()));
        long room = history.retention.bytes() - anchorBytes;
        return history.log().lastMatching(history.oldest(), latest, stamp -> {
            long time = history.timeline.corrected(stamp).micros();
            boolean past = (time <= expired && (stamp.number() <= handled || time <= abandoned))
                    || latest.volume() - stamp.volume() >= room;
            return stamp.number() <= first || (past && !history.isHeld(stamp, latest));
        });
    }

    private static long cutoff(Duration age) {
        long micros = TimeUnit.MICROSECONDS.convert(age);
        return micros == 0 ? Long.MAX_VALUE : Stamp.microsOf(Instant.now()) - micros;
    }
}
