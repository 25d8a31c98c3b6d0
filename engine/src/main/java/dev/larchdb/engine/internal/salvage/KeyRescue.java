package dev.larchdb.engine.internal.salvage;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.storage.Remains;
import dev.larchdb.engine.internal.tree.TreeRef;
import dev.larchdb.engine.internal.tree.TreeRemains;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Gathers the keys of the latest commit that can be reached without a gap in the log.
 *
 * <p>It reads the newest stored tree and replays the log on it. Where pages are lost it tries the older trees, down to
 * the empty one, as far back as the log reaches: a range of keys from any of them, with the log's changes to that
 * range, is exactly what was lost.
 */
public final class KeyRescue {
    private final Remains remains;
    private final NavigableMap<Long, TreeRef> trees = new TreeMap<>(Map.of(0L, TreeRef.EMPTY));

    /** The first and last number of each run of commits that can be replayed. A commit by reference is none. */
    private final NavigableMap<Long, Long> runs = new TreeMap<>();

    private long lastKnown;
    private long found;

    /**
     * What was gathered.
     *
     * @param lastKnown the latest commit that there is any trace of
     */
    public record Result(long commit, long lastKnown, KeyRanges missing) {}

    public KeyRescue(Remains remains) {
        this.remains = remains;
        lastKnown = remains.lastCommit();
        forEachCommit(this::note);
        // A checkpoint that may be wrong is the last resort.
        if (remains.isVouchedFor() || reach(0) < lastKnown || lastKnown == 0) {
            noteCheckpoint();
        }
    }

    public Result into(KeyEditor editor, LongConsumer progress) {
        long newest = trees.lastKey();
        Result result = gather(newest, editor, progress);
        // Where nothing is left of the latest state, an earlier one is better than none.
        while (found == 0 && !result.missing.isEmpty()) {
            newest = Objects.requireNonNull(trees.lowerKey(newest));
            result = gather(newest, editor, progress);
        }
        return result;
    }

    private Result gather(long newest, KeyEditor editor, LongConsumer progress) {
        long end = reach(newest);
        KeyRanges missing = KeyRanges.all();
        for (Map.Entry<Long, TreeRef> base :
                trees.headMap(newest, true).descendingMap().entrySet()) {
            if (missing.isEmpty() || reach(base.getKey()) < end) {
                break;
            }
            KeyRanges wanted = missing;
            KeyRanges unread = new KeyRanges();
            TreeRemains tree = new TreeRemains(
                    remains,
                    key -> {
                        editor.insert(key, key.length);
                        progress.accept(++found);
                    },
                    unread::add);
            wanted.forEach((from, to) -> tree.read(base.getValue(), from, to));
            replay(base.getKey(), end, key -> wanted.contains(key) && !unread.contains(key), editor);
            missing = unread;
        }
        return new Result(end, lastKnown, missing);
    }

    private void replay(long after, long end, Predicate<byte[]> wanted, KeyEditor editor) {
        if (after == end) {
            return;
        }
        forEachCommit(commit -> {
            long number = commit.stamp().number();
            for (ChangeList.Reader change = commit.changes(); number > after && number <= end && change.skip(); ) {
                byte[] key = change.copyKey();
                if (wanted.test(key)
                        && (change.added() ? editor.insert(key, key.length) : editor.delete(key, key.length))) {
                    found++;
                }
            }
        });
    }

    /** Returns the last commit that the log leads to from one. */
    private long reach(long from) {
        Map.Entry<Long, Long> run = runs.floorEntry(from + 1);
        return run == null ? from : Math.max(from, run.getValue());
    }

    private void note(CommitRecord commit) {
        long number = commit.stamp().number();
        CommitRecord.Trees sides = commit.trees();
        Map.Entry<Long, Long> last = runs.lastEntry();
        if (sides != null) {
            trees.put(number - 1, sides.before());
            trees.put(number, sides.after());
        } else {
            runs.put(last != null && last.getValue() == number - 1 ? last.getKey() : number, number);
        }
        lastKnown = Math.max(lastKnown, number);
    }

    private void noteCheckpoint() {
        byte[] stored = remains.checkpoint();
        try {
            Checkpoint checkpoint = stored == null ? Checkpoint.empty() : Checkpoint.decode(stored);
            Stream.concat(checkpoint.anchors().stream(), Stream.of(checkpoint.latest()))
                    .forEach(anchor -> trees.putIfAbsent(anchor.number(), anchor.tree()));
            lastKnown = Math.max(lastKnown, checkpoint.latest().number());
        } catch (DamagedDatabaseException e) {
            // The log is all there is, and the result says how far that leads.
        }
    }

    private void forEachCommit(Consumer<CommitRecord> action) {
        remains.forEachCommit(record -> {
            CommitRecord commit;
            try {
                commit = CommitRecord.decode(record);
            } catch (DamagedDatabaseException aGapLikeAnyOther) {
                return;
            }
            action.accept(commit);
        });
    }
}
