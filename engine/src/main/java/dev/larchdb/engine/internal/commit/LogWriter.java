package dev.larchdb.engine.internal.commit;

import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.Head;
import dev.larchdb.engine.internal.state.Meters;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.storage.LogRecord;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Appends a group of commits to the log, and then shows them to readers. The commit lock must be held. */
public final class LogWriter {
    private final TreeStore store;
    private final Head head;
    private final RetainedHistory history;
    private final Peers peers;
    private final Meters meters;

    /** When the append under way began, or 0. */
    private volatile long appendingSince;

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

    /** Returns a trouble if an append has been under way for longer than some time. It needs no lock. */
    public @Nullable StorageException stall(Duration patience) {
        long since = appendingSince;
        Duration waited = Duration.ofNanos(since == 0 ? 0 : System.nanoTime() - since);
        return waited.compareTo(patience) > 0
                ? new StorageException("Commits are waiting, as the storage has not answered for " + waited.toSeconds()
                        + " s. Check the disk or the server.")
                : null;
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
        appendingSince = start;
        try {
            if (!store.storage().append(records, sync)) {
                return false;
            }
        } finally {
            appendingSince = 0;
        }
        if (sync) {
            meters.synced(start);
        }
        return true;
    }
}
