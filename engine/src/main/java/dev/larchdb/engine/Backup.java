package dev.larchdb.engine;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.Checkpoint.Anchor;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import dev.larchdb.engine.internal.tree.PageMarker;
import dev.larchdb.engine.internal.tree.Tree;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** Copies a running database into an unused storage: its last checkpoint, its history, and the log up to the head. */
final class Backup {
    private static final int BATCH_BYTES = 1 << 20;
    private static final int BATCH_PAGES = 256;

    private record Source(Checkpoint checkpoint, Pin pin) {}

    private Backup() {}

    /** Returns the commit that the copy ends with. */
    static long copy(Engine engine, Storage target) {
        return engine.checkpointer.holdingLog(() -> {
            Source source = engine.checkpointer.exclusively(() -> pin(engine));
            try (Pin pin = source.pin) {
                PageMarker marker = new PageMarker();
                pin.staged.forEach(marker::mark);
                long last = pin.version.number();
                copyPages(engine.storage, marker.marked().ascending().iterator(), target);
                copyLog(engine.storage, source.checkpoint, last, target);
                target.publish(source.checkpoint.encode());
                return last;
            }
        });
    }

    private static Source pin(Engine engine) {
        Pin pin = engine.pinLatest();
        Checkpoint checkpoint = engine.checkpointer.published();
        pin.staged = Stream.of(List.of(checkpoint.latest()), checkpoint.anchors(), engine.past.anchors())
                .flatMap(List::stream)
                .map(Anchor::tree)
                .map(tree -> Tree.open(engine.cache, tree))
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

    private static void copyLog(Storage source, Checkpoint checkpoint, long last, Storage target) {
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
            if (target instanceof JdbcStorage tables) {
                holdTrees(wanted, checkpoint, tables);
            }
        }
    }

    /** Instances that share the copy know the trees of commits after its checkpoint only by their holds. */
    private static void holdTrees(List<LogRecord> records, Checkpoint checkpoint, JdbcStorage tables) {
        for (LogRecord record : records) {
            if (record.number() > checkpoint.latest().number()
                    && CommitRecord.decode(record).trees() != null) {
                tables.roots().hold(tables.lease().number(), record);
            }
        }
    }
}
