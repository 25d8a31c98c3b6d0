package dev.larchdb.engine.internal.history;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.HistoryUnavailableException;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import dev.larchdb.engine.internal.log.CommitIndex;
import dev.larchdb.engine.internal.log.CommitReader;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.EngineLog;
import dev.larchdb.engine.internal.state.Head;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Pins;
import dev.larchdb.engine.internal.state.Replay;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.tree.Tree;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.BiPredicate;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * What is retained of the past, and the way back to any commit in it.
 *
 * <p>A past state is made from the nearest known one (an anchor, one that was asked for lately, or the head) by
 * redoing or undoing the log. Both sides of a commit by reference are anchors, so that way never crosses one.
 */
public final class RetainedHistory {
    final CommitIndex index;
    public final Timeline timeline;
    public final Retention retention;
    public final LongAdder recordsRead = new LongAdder();

    private final TreeStore store;
    private final Head head;
    private final Pins pins;
    private final NavigableMap<Long, Anchor> anchors = new TreeMap<>();
    private final RecentStates recent;
    private volatile Stamp oldest;
    private volatile BiPredicate<Stamp, Stamp> held = (commit, latest) -> false;
    private long recentSince = System.nanoTime();

    public RetainedHistory(
            TreeStore store, Head head, Pins pins, Checkpoint checkpoint, Retention retention, boolean shared) {
        this.retention = retention;
        this.store = store;
        this.head = head;
        this.pins = pins;
        recent = new RecentStates(store.budgets().cache() / 2);
        index = new CommitIndex(store.budgets().cache() / 4);
        oldest = checkpoint.oldest();
        checkpoint.anchors().forEach(anchor -> anchors.put(anchor.number(), anchor));
        timeline = new Timeline(EngineLog.LOG, this::log, this::oldest, retention.age(), shared);
        timeline.restart(checkpoint.anchors().stream().map(Anchor::stamp).toList());
    }

    /** Goes over to another instance's checkpoint; {@code notes} tells of the commits by reference after it. */
    public synchronized void restart(Checkpoint checkpoint, Runnable notes) {
        oldest = checkpoint.oldest();
        anchors.clear();
        checkpoint.anchors().forEach(anchor -> anchors.put(anchor.number(), anchor));
        notes.run();
        timeline.restart(anchors.values().stream().map(Anchor::stamp).toList());
        index.doubt();
    }

    /** Lets go of the states that were asked for, and of those that are being made now. */
    public synchronized void forgetRecent() {
        recent.clear();
        recentSince = System.nanoTime();
    }

    /** Keeps the commits after the one that a replica has reached, whatever the retention, in up to so many bytes of log. */
    public void hold(LongSupplier reached, long bytes) {
        held = (stamp, latest) -> stamp.number() > reached.getAsLong() && latest.volume() - stamp.volume() < bytes;
    }

    /** Tells whether a replica still needs a commit. */
    public boolean isHeld(Stamp commit, Stamp latest) {
        return held.test(commit, latest);
    }

    public Stamp oldest() {
        return oldest;
    }

    public CommitReader log() {
        return new CommitReader(store.storage(), this::unavailable, recordsRead);
    }

    /** Keeps both sides of a commit, if it is by reference. */
    public void note(Stamp previous, CommitRecord commit) {
        CommitRecord.Trees trees = commit.trees();
        if (trees != null) {
            timeline.note(previous, commit.stamp());
            synchronized (this) {
                anchors.put(previous.number(), new Anchor(previous, trees.before(), true));
                anchors.put(commit.stamp().number(), new Anchor(commit.stamp(), trees.after(), true));
            }
        }
    }

    /** Keeps a checkpoint as an anchor, if the log has grown by the given bytes since the last one. */
    public synchronized void offer(Anchor anchor, long spacing) {
        Map.Entry<Long, Anchor> last = anchors.floorEntry(anchor.number());
        if (anchor.stamp().volume() - (last == null ? oldest : last.getValue().stamp()).volume() >= spacing) {
            anchors.put(anchor.number(), anchor);
        }
    }

    public synchronized void dropUnlessRequired(Anchor anchor) {
        anchors.computeIfPresent(anchor.number(), (number, known) -> known.required() ? known : null);
    }

    /** Lets go of all before a commit, and tells whether any pages were kept for that. */
    public synchronized boolean forgetBefore(Stamp first) {
        if (first.number() <= oldest.number()) {
            return false;
        }
        oldest = first;
        recent.forgetBefore(first.number());
        Map<Long, Anchor> gone = anchors.headMap(first.number());
        boolean any = !gone.isEmpty();
        gone.clear();
        return any;
    }

    public synchronized List<Anchor> anchors() {
        return List.copyOf(anchors.values());
    }

    /** Returns the trees that readers have or may get without an anchor. No commit may be under way. */
    public synchronized List<Tree> treesInUse() {
        List<Tree> trees = new ArrayList<>();
        trees.add(head.get().tree());
        recent.inUse().forEach(state -> trees.add(state.tree()));
        for (Pin pin : pins.open()) {
            // A replay moves its tree from staged to state, and a transaction that moves forward the other way.
            trees.add(pin.state.tree());
            trees.addAll(pin.staged);
            trees.add(pin.state.tree());
        }
        return trees;
    }

    /** Moves a pin of the latest state to a commit, and returns it. If that fails, the pin is closed. */
    public Pin moveTo(Pin pin, long commit) {
        long latest = pin.state.number();
        long inherited;
        boolean known;
        synchronized (this) {
            moveNear(pin, commit);
            long start = pin.state.number();
            inherited = start == latest ? store.cache().unwrittenBytes() : recent.weightOf(start);
            known = commit == latest || recent.has(commit);
        }
        try {
            if (!known) {
                remember(pin, inherited + travel(pin, commit));
            }
            return pin;
        } catch (RuntimeException | Error e) {
            pin.close();
            throw e;
        }
    }

    public HistoryUnavailableException unavailable(long commit) {
        return unavailable("Commit " + commit);
    }

    public HistoryUnavailableException unavailable(String what) {
        Stamp first = timeline.corrected(oldest);
        return new HistoryUnavailableException(what + " is outside the retained history, which goes back to the state"
                + " after commit " + first.number() + (first.number() == 0 ? "" : ", made at " + first.time() + ",")
                + " and ends with commit " + head.get().number() + "."
                + (first.number() == 0
                        ? ""
                        : " To keep more, raise larch.history.retention and larch.history.max-size."));
    }

    /** Does as {@link #moveTo}, but only as far as the known state that is nearest to the commit. */
    public synchronized Pin moveNear(Pin pin, long commit) {
        DatabaseState nearest = pin.state;
        if (commit < oldest.number() || commit > nearest.number()) {
            pin.close();
            throw unavailable(commit);
        }
        DatabaseState kept = recent.nearest(commit);
        if (kept != null && Math.abs(kept.number() - commit) < Math.abs(nearest.number() - commit)) {
            nearest = kept;
        }
        nearest = nearer(nearest, anchors.floorEntry(commit), commit);
        pin.state = nearer(nearest, anchors.ceilingEntry(commit), commit);
        return pin;
    }

    private DatabaseState nearer(DatabaseState known, Map.@Nullable Entry<Long, Anchor> anchor, long commit) {
        if (anchor == null || Math.abs(anchor.getKey() - commit) >= Math.abs(known.number() - commit)) {
            return known;
        }
        return DatabaseState.of(store, anchor.getValue());
    }

    /** Moves a pin along the log, and returns the heap taken by the pages that this has made. */
    private long travel(Pin pin, long commit) {
        DatabaseState start = pin.state;
        if (start.number() == commit) {
            return 0;
        }
        Replay replay = new Replay(store, start, tree -> pin.staged = List.of(tree));
        CommitReader log = new CommitReader(store.storage(), unused -> unavailable(commit), recordsRead);
        log.ascending(start.number() + 1, commit).forEach(replay::redo);
        log.descending(start.number(), commit + 1).forEach(replay::undo);
        Stamp first = oldest;
        pin.state =
                replay.state(commit == first.number() ? first : log.get(commit).stamp());
        return replay.privateBytes();
    }

    /** A state that is wanted again after its weight has cost it its place is written, and then weighs nothing. */
    private void remember(Pin pin, long weight) {
        boolean written = wasCrowdedOut(pin.state) && write(pin.state.tree());
        synchronized (this) {
            if (pin.state.number() >= oldest.number() && !pin.wasOpenedBy(recentSince)) {
                recent.add(pin.state, written ? 0 : weight);
            }
        }
    }

    private synchronized boolean wasCrowdedOut(DatabaseState state) {
        return recent.wasCrowdedOut(state.number());
    }

    private boolean write(Tree tree) {
        if (!store.budgets().mayWritePages()) {
            return false;
        }
        try {
            store.storage().requireRoom();
            store.pages().write(tree);
            return true;
        } catch (DiskFullException e) {
            return false;
        }
    }
}
