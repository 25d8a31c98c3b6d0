package dev.larchdb.engine.internal.upkeep;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.state.LastCheckpoint;
import dev.larchdb.engine.internal.state.Pin;
import dev.larchdb.engine.internal.state.Snapshots;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import dev.larchdb.engine.internal.tree.PageMarker;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Copies a running database into an unused storage: its last checkpoint, its history, and the log up to the head. */
public final class BackupCopy {
    private static final int BATCH_BYTES = 1 << 20;
    private static final int BATCH_PAGES = 256;

    private final TreeStore store;
    private final Snapshots snapshots;
    private final RetainedHistory history;
    private final LastCheckpoint lastCheckpoint;

    private record Source(Checkpoint checkpoint, Pin pin) {}

    public BackupCopy(TreeStore store, Snapshots snapshots, RetainedHistory history, LastCheckpoint lastCheckpoint) {
        this.store = store;
        this.snapshots = snapshots;
        this.history = history;
        this.lastCheckpoint = lastCheckpoint;
    }

    /** Returns the commit that the copy ends with. */
    public long to(Storage target) {
        return copy(target, unused -> {});
    }

    /** Copies into tables. Instances that share those know the trees of commits after the checkpoint only by their holds. */
    public long toShared(JdbcStorage tables) {
        return copy(tables, record -> {
            if (CommitRecord.decode(record).trees() != null) {
                tables.roots().hold(tables.lease().number(), record);
            }
        });
    }

    /** {@code tail} is told of each commit after the checkpoint, once that has been copied. */
    private long copy(Storage target, Consumer<LogRecord> tail) {
        return lastCheckpoint.holdingLog(() -> {
            Source source = lastCheckpoint.exclusively(this::pin);
            try (Pin pin = source.pin) {
                PageMarker marker = new PageMarker();
                pin.staged.forEach(marker::mark);
                long last = pin.state.number();
                copyPages(store.storage(), marker.marked().ascending().iterator(), target);
                copyLog(store.storage(), source.checkpoint, last, target, tail);
                target.publish(source.checkpoint.encode());
                return last;
            }
        });
    }

    private Source pin() {
        Pin pin = snapshots.pinLatest();
        Checkpoint checkpoint = lastCheckpoint.get();
        pin.staged = Stream.of(List.of(checkpoint.latest()), checkpoint.anchors(), history.anchors())
                .flatMap(List::stream)
                .map(Anchor::tree)
                .map(store::open)
                .toList();
        return new Source(checkpoint, pin);
    }

    private static void copyPages(Storage source, Iterator<Long> ids, Storage target) {
        while (ids.hasNext()) {
            List<Long> batch = new ArrayList<>();
            while (ids.hasNext() && batch.size() < BATCH_PAGES) {
                batch.add(ids.next());
            }
            Iterator<byte[]> pages = source.getPages(batch).iterator();
            batch.forEach(id -> target.putPage(id, pages.next()));
        }
    }

    private static void copyLog(
            Storage source, Checkpoint checkpoint, long last, Storage target, Consumer<LogRecord> tail) {
        long after = checkpoint.oldest().number();
        if (after > 0) {
            target.startAfter(after);
        }
        for (long next = after + 1; next <= last; next = target.lastCommit() + 1) {
            List<LogRecord> records = source.read(next, BATCH_BYTES);
            if (records.isEmpty()) {
                throw new DamagedDatabaseException(CommitRecord.place(next), "it is missing");
            }
            List<LogRecord> wanted = records.subList(0, (int) Math.min(records.size(), last - next + 1));
            if (!target.append(wanted, false)) {
                throw new IllegalStateException("Something else is writing to the backup's target.");
            }
            wanted.stream()
                    .filter(record -> record.number() > checkpoint.latest().number())
                    .forEach(tail);
        }
    }
}
