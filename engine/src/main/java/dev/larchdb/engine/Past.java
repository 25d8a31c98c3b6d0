package dev.larchdb.engine;

import dev.larchdb.engine.error.HistoryUnavailableException;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import dev.larchdb.engine.internal.log.CommitIndex;
import dev.larchdb.engine.internal.log.CommitLog;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.tree.Tree;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;

/**
 * What is retained of the past, and the way back to any commit in it.
 *
 * <p>A past version is made from the nearest known one (an anchor, one that was asked for lately, or the head) by
 * redoing or undoing the log. Both sides of a commit by reference are anchors, so that way never crosses one.
 */
final class Past {
    private static final int RECENT = 2;

    final CommitIndex index;
    final Timeline timeline;
    final LongAdder recordsRead = new LongAdder();

    private final Engine engine;
    private final NavigableMap<Long, Anchor> anchors = new TreeMap<>();
    private final ArrayDeque<Version> recent = new ArrayDeque<>();
    private volatile Stamp oldest;
    private long recentSince = System.nanoTime();

    Past(Engine engine, Checkpoint checkpoint) {
        this.engine = engine;
        index = new CommitIndex(engine.options.cacheSize() / 4);
        oldest = checkpoint.oldest();
        checkpoint.anchors().forEach(anchor -> anchors.put(anchor.number(), anchor));
        timeline = new Timeline(
                Engine.LOG, this::log, this::oldest, engine.options.historyRetention(), engine.options.isShared());
        timeline.restart(checkpoint.anchors().stream().map(Anchor::stamp).toList());
    }

    /** Goes over to another instance's checkpoint; {@code notes} tells of the commits by reference after it. */
    synchronized void restart(Checkpoint checkpoint, Runnable notes) {
        oldest = checkpoint.oldest();
        anchors.clear();
        checkpoint.anchors().forEach(anchor -> anchors.put(anchor.number(), anchor));
        notes.run();
        timeline.restart(anchors.values().stream().map(Anchor::stamp).toList());
        index.doubt();
    }

    /** Lets go of the versions that were asked for, and of those that are being made now. */
    synchronized void forgetRecent() {
        recent.clear();
        recentSince = System.nanoTime();
    }

    Stamp oldest() {
        return oldest;
    }

    CommitLog log() {
        return new CommitLog(engine.storage, this::unavailable, recordsRead);
    }

    /** Keeps both sides of a commit, if it is by reference. */
    void note(Stamp previous, CommitRecord commit) {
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
    synchronized void offer(Anchor anchor, long spacing) {
        Map.Entry<Long, Anchor> last = anchors.floorEntry(anchor.number());
        if (anchor.stamp().volume() - (last == null ? oldest : last.getValue().stamp()).volume() >= spacing) {
            anchors.put(anchor.number(), anchor);
        }
    }

    synchronized void dropUnlessRequired(Anchor anchor) {
        anchors.computeIfPresent(anchor.number(), (number, known) -> known.required() ? known : null);
    }

    /** Lets go of all before a commit, and tells whether any pages were kept for that. */
    synchronized boolean forgetBefore(Stamp first) {
        if (first.number() <= oldest.number()) {
            return false;
        }
        oldest = first;
        recent.removeIf(version -> version.number() < first.number());
        Map<Long, Anchor> gone = anchors.headMap(first.number());
        boolean any = !gone.isEmpty();
        gone.clear();
        return any;
    }

    synchronized List<Anchor> anchors() {
        return List.copyOf(anchors.values());
    }

    /** Returns the trees that readers have or may get without an anchor. No commit may be under way. */
    synchronized List<Tree> treesInUse() {
        List<Tree> trees = new ArrayList<>();
        trees.add(engine.head.get().tree());
        recent.forEach(version -> trees.add(version.tree()));
        for (Pin pin : engine.pins.open()) {
            // A replay moves its tree from staged to version, so they are read in that order.
            trees.addAll(pin.staged);
            trees.add(pin.version.tree());
        }
        return trees;
    }

    /** Pins the known version that is nearest to a commit. */
    Pin pinNear(long commit) {
        return pinNearest(engine.pinLatest(), commit);
    }

    Pin pin(long commit) {
        Pin pin = pinNear(commit);
        try {
            Version start = pin.version;
            if (start.number() != commit) {
                pin.version = travel(start, commit, pin);
                remember(pin);
            }
            return pin;
        } catch (RuntimeException | Error e) {
            pin.close();
            throw e;
        }
    }

    HistoryUnavailableException unavailable(long commit) {
        return unavailable("Commit " + commit);
    }

    HistoryUnavailableException unavailable(String what) {
        Stamp first = timeline.corrected(oldest);
        return new HistoryUnavailableException(what + " is outside the retained history, which goes back to the state"
                + " after commit " + first.number() + (first.number() == 0 ? "" : ", made at " + first.time() + ",")
                + " and ends with commit " + engine.head.get().number() + "."
                + (first.number() == 0
                        ? ""
                        : " To keep more, raise larch.history.retention and larch.history.max-size."));
    }

    private synchronized Pin pinNearest(Pin pin, long commit) {
        Version nearest = pin.version;
        if (commit < oldest.number() || commit > nearest.number()) {
            pin.close();
            throw unavailable(commit);
        }
        for (Version version : recent) {
            if (Math.abs(version.number() - commit) < Math.abs(nearest.number() - commit)) {
                nearest = version;
            }
        }
        nearest = nearer(nearest, anchors.floorEntry(commit), commit);
        pin.version = nearer(nearest, anchors.ceilingEntry(commit), commit);
        return pin;
    }

    private Version nearer(Version known, Map.@Nullable Entry<Long, Anchor> anchor, long commit) {
        if (anchor == null || Math.abs(anchor.getKey() - commit) >= Math.abs(known.number() - commit)) {
            return known;
        }
        return Version.of(engine.cache, anchor.getValue());
    }

    private Version travel(Version start, long commit, Pin pin) {
        Replay replay = new Replay(engine, start, tree -> pin.staged = List.of(tree));
        CommitLog log = new CommitLog(engine.storage, unused -> unavailable(commit), recordsRead);
        log.ascending(start.number() + 1, commit).forEach(replay::redo);
        log.descending(start.number(), commit + 1).forEach(replay::undo);
        Stamp first = oldest;
        return replay.version(commit == first.number() ? first : log.get(commit).stamp());
    }

    private synchronized void remember(Pin pin) {
        if (pin.version.number() >= oldest.number() && !pin.wasOpenedBy(recentSince)) {
            recent.addFirst(pin.version);
        }
        if (recent.size() > RECENT) {
            recent.removeLast();
        }
    }
}
