package dev.larchdb.engine.internal.membership;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.log.CommitReader;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.Head;
import dev.larchdb.engine.internal.state.Replay;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.storage.LogRecord;

/** Brings the head up to the end of the log: at opening, and after a failure between an append and its publishing. */
public record Recovery(TreeStore store, Head head, RetainedHistory history) {
    /** The log must be durable, and no commit may be under way. */
    public void run() {
        DatabaseState start = head.logged();
        head.show(start);
        long last = store.storage().lastCommit();
        if (last < start.number()) {
            throw missing(last + 1);
        }
        Replay replay = new Replay(store, start, unused -> {});
        CommitReader log = new CommitReader(store.storage(), Recovery::missing);
        for (CommitRecord commit : log.ascending(start.number() + 1, last)) {
            history.note(replay.stamp(), commit);
            replay.redo(commit);
        }
        if (last > start.number()) {
            head.publish(replay.state(replay.stamp()));
            store.cache().addUnwritten(replay.newlyUnwritten());
        }
    }

    private static RuntimeException missing(long commit) {
        return new DamagedDatabaseException(LogRecord.place(commit), "it is missing");
    }
}
