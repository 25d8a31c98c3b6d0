package dev.larchdb.engine.internal.commit;

import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.Head;
import dev.larchdb.engine.internal.state.Meters;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.storage.LogRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/** Appends groups of commits to the log, and shows them to readers once they are as durable as was asked. */
public final class LogWriter {
    /** A thread that waits for a sync looks for itself this often, in case the one that was syncing has failed. */
    private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(10);

    private final TreeStore store;
    private final Head head;
    private final RetainedHistory history;
    private final Peers peers;
    private final Meters meters;

    private final boolean syncsApart;
    private final AtomicBoolean syncing = new AtomicBoolean();

    private long flushed;

    /** {@code syncsApart} tells that every commit is to be synced, and that storage can do so apart from its append. */
    public LogWriter(
            TreeStore store, Head head, RetainedHistory history, Peers peers, Meters meters, boolean syncsApart) {
        this.syncsApart = syncsApart;
        this.store = store;
        this.head = head;
        this.history = history;
        this.peers = peers;
        this.meters = meters;
    }

    /** Returns the state that the next commit follows. */
    DatabaseState last() {
        return head.logged();
    }

    /**
     * Stores the commits that follow {@link #last()}, unless the log has gone past that. The commit lock must be held.
     *
     * @param awaited whether others wait for them to be in the log. The sync is then left to {@link #awaitDurable}.
     */
    boolean write(List<CommitBuilder.Outcome> outcomes, boolean sync, boolean awaited) {
        boolean later = syncsApart
                && (awaited || head.get().number() < last().number())
                && outcomes.stream().allMatch(outcome -> outcome.record().trees() == null);
        StorageException stall = later ? store.storage().watchdog().stall() : null;
        if (stall != null) {
            throw stall;
        }
        if (!append(outcomes, sync && !later, later)) {
            return false;
        }
        DatabaseState state = last();
        long unwritten = 0;
        for (CommitBuilder.Outcome outcome : outcomes) {
            history.note(state.stamp(), outcome.record());
            state = outcome.state();
            unwritten += outcome.unwritten();
        }
        if (later) {
            head.log(state);
        } else {
            head.publish(state);
        }
        store.cache().addUnwritten(unwritten);
        return true;
    }

    /** Returns once readers see a commit that is in the log. One of the threads that wait syncs for all. */
    void awaitDurable(long commit) {
        boolean interrupted = false;
        try {
            for (long seen = head.get().number();
                    syncsApart && seen < commit;
                    seen = head.get().number()) {
                if (syncing.compareAndSet(false, true)) {
                    syncAll();
                } else {
                    interrupted |= Thread.interrupted();
                    head.awaitAfter(seen, LOOK_NANOS);
                    StorageException stall = head.get().number() < commit
                            ? store.storage().watchdog().stall()
                            : null;
                    if (stall != null) {
                        throw new StorageException(
                                "Commit " + commit + " may or may not be stored. " + stall.getMessage(), stall);
                    }
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Returns work for one thread, which makes durable the commits that were appended without a sync since it last ran. */
    public Runnable flusher() {
        flushed = head.get().number();
        return this::flush;
    }

    private void syncAll() {
        long start = System.nanoTime();
        DatabaseState logged = last();
        try {
            store.storage().syncLog();
        } finally {
            syncing.set(false);
        }
        head.show(logged);
        meters.synced(start);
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

    private boolean append(List<CommitBuilder.Outcome> outcomes, boolean sync, boolean syncFollows) {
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
        if (!(syncFollows
                ? store.storage().appendBeforeSync(records)
                : store.storage().append(records, sync))) {
            return false;
        }
        if (sync) {
            meters.synced(start);
        }
        return true;
    }
}
