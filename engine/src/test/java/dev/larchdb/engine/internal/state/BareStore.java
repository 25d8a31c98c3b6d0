package dev.larchdb.engine.internal.state;

import dev.larchdb.engine.internal.health.Troubles;
import dev.larchdb.engine.internal.health.Watchdog;
import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.history.Retention;
import dev.larchdb.engine.internal.log.ChangeList;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.log.CommitRecord.Label;
import dev.larchdb.engine.internal.membership.Recovery;
import dev.larchdb.engine.internal.membership.SoleInstance;
import dev.larchdb.engine.internal.seal.Seal;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.tree.TreeCursor;
import java.time.Duration;
import java.util.List;

/** The state of a database in memory, with no engine around it, from which a test builds the one part that it tries. */
public final class BareStore {
    public final Storage storage;
    public final TreeStore store;
    public final Head head;
    public final Pins pins;
    public final CommitLock commitLock = new CommitLock();
    public final Troubles troubles = new Troubles();
    public final LastCheckpoint lastCheckpoint;
    public final RetainedHistory history;
    public final SoleInstance sole;

    /** Recovers what a storage holds, and keeps no history. */
    public BareStore(Storage storage) {
        byte[] stored = storage.checkpoint();
        Checkpoint checkpoint = stored == null ? Checkpoint.empty() : Checkpoint.decode(stored);
        this.storage = storage;
        store = TreeStore.over(storage, Seal.NONE, Budgets.of(1 << 20, 1 << 20, 1 << 20, false));
        head = new Head(DatabaseState.of(store, checkpoint.latest()));
        pins = new Pins(head);
        lastCheckpoint = new LastCheckpoint(checkpoint, new Watchdog());
        history = new RetainedHistory(
                store, head, pins, checkpoint, new Retention(Duration.ZERO, 0, Duration.ZERO), false);
        Recovery recovery = new Recovery(store, head, history);
        sole = new SoleInstance(storage, recovery, troubles);
        recovery.run();
    }

    public static byte[] key(long number) {
        return Space.RAW.key().longValue(number).toBytes();
    }

    /** Logs a commit that adds or removes the keys from one number up to another, and replays it. */
    public void commit(boolean add, long from, long to) {
        ChangeList changes = new ChangeList();
        for (long number = from; number < to; number++) {
            changes.add(add, key(number), key(number).length);
        }
        CommitRecord record = CommitRecord.of(head.get().stamp(), Label.NONE, List.of(changes));
        storage.append(List.of(record.toLogRecord(0)), true);
        sole.catchUp();
    }

    /** Reads every key of the head, and returns how many there are. */
    public long scan() {
        long keys = 0;
        TreeCursor cursor = new TreeCursor(head.get().tree(), Ranges.FIRST_KEY, Ranges.END_OF_KEYS, true);
        while (cursor.next()) {
            keys++;
        }
        return keys;
    }
}
