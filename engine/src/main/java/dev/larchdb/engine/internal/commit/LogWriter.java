package dev.larchdb.engine.internal.commit;

import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.Head;
import dev.larchdb.engine.internal.state.Meters;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.storage.LogRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;

/** Appends a group of commits to the log, and then shows them to readers. The commit lock must be held. */
public final class LogWriter {
    private final TreeStore store;
    private final Head head;
    private final RetainedHistory history;
    private final Peers peers;
    private final Meters meters;

    private long flushed;

    public LogWriter(TreeStore store, Head head, RetainedHistory history, Peers peers, Meters meters) {
        this.store = store;
        this.head = head;
        this.history = history;
        this.peers = peers;
        this.meters = meters;
    }

    /** Returns the state that the next commit follows. */
    DatabaseState last() {
        return head.get();
    }

    /** Stores the commits that follow {@link #last()}, unless the log has gone past that. */
    boolean write(List<CommitBuilder.Outcome> outcomes, boolean sync) {
        if (!append(outcomes, sync)) {
            return false;
        }
        DatabaseState state = last();
        long unwritten = 0;
        for (CommitBuilder.Outcome outcome : outcomes) {
            history.note(state.stamp(), outcome.record());
            state = outcome.state();
            unwritten += outcome.unwritten();
        }
        head.publish(state);
        store.cache().addUnwritten(unwritten);
        return true;
    }

    /** Returns work for one thread, which makes durable the commits that were appended without a sync since it last ran. */
    public Runnable flusher() {
        flushed = head.get().number();
        return this::flush;
    }

    private void flush() {
        long latest = head.get().number();
        if (latest != flushed) {
            long start = System.nanoTime();
            store.storage().syncLog();
            meters.synced(start);
            flushed = latest;
        }
    }

    private boolean append(List<CommitBuilder.Outcome> outcomes, boolean sync) {
        long token = ThreadLocalRandom.current().nextLong();
        List<LogRecord> records = new ArrayList<>(outcomes.size());
        for (CommitBuilder.Outcome outcome : outcomes) {
            LogRecord record = outcome.record().toLogRecord(token);
            if (outcome.record().trees() != null) {
                peers.hold(record);
            }
            records.add(record);
        }
        long start = System.nanoTime();
        if (!store.storage().append(records, sync)) {
            return false;
        }
        if (sync) {
            meters.synced(start);
        }
        return true;
    }
}
