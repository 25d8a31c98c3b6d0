package dev.larchdb.engine.internal.membership;

import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.Stamp;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.Replay;
import dev.larchdb.engine.internal.state.SchemaSlot;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.jdbc.CommitTable;
import dev.larchdb.engine.internal.storage.sealed.SealedStorage;
import dev.larchdb.engine.internal.tree.Graft;
import java.util.ArrayList;
import java.util.List;

/** A private copy of a state that takes in commits from a shared log, and can then become the head. */
final class SharedReplay {
    private record ByReference(Stamp previous, CommitRecord commit) {}

    private final TreeStore store;
    private final List<ByReference> byReference = new ArrayList<>(0);
    private Replay replay;

    SharedReplay(TreeStore store, DatabaseState start) {
        this.store = store;
        this.replay = replayFrom(start);
    }

    long number() {
        return replay.stamp().number();
    }

    DatabaseState state() {
        return replay.state(replay.stamp());
    }

    /** Takes in those of the stored commits that it does not have yet. */
    void take(List<LogRecord> records) {
        for (LogRecord record : records) {
            if (record.number() == number() + 1) {
                take(CommitRecord.decode(SealedStorage.open(store.seal(), record)));
            }
        }
    }

    void takeAll(CommitTable log) {
        CommitTable.News news;
        do {
            news = log.after(number());
            take(news.commits());
        } while (news.more());
    }

    private void take(CommitRecord commit) {
        CommitRecord.Trees trees = commit.trees();
        if (trees == null) {
            replay.redo(commit);
        } else {
            byReference.add(new ByReference(replay.stamp(), commit));
            DatabaseState before = state();
            replay =
                    replayFrom(before.then(commit.stamp(), Graft.open(trees.after(), before.tree()), new SchemaSlot()));
        }
    }

    /** Tells the history of the commits by reference that were taken in. */
    void noteAnchors(RetainedHistory history) {
        byReference.forEach(step -> history.note(step.previous, step.commit));
    }

    long newlyUnwritten() {
        return replay.newlyUnwritten();
    }

    private Replay replayFrom(DatabaseState start) {
        // What a replay spills is covered by the instance's lease.
        return new Replay(store, start, unused -> {});
    }
}
