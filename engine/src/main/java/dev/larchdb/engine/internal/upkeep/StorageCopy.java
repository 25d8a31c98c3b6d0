package dev.larchdb.engine.internal.upkeep;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.log.CommitRecord;
import dev.larchdb.engine.internal.seal.Seal;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.PageSet;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import dev.larchdb.engine.internal.storage.sealed.SealedStorage;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;

/** Fills an unused storage with a checkpoint, its pages and its log, under a seal. Ids and numbers stay as they are. */
final class StorageCopy {
    private static final int BATCH_BYTES = 1 << 20;
    private static final int BATCH_PAGES = 256;

    private final Storage target;
    /** Is told of each commit after the checkpoint, once that has been copied. */
    private final Consumer<LogRecord> tail;

    private StorageCopy(Storage target, Consumer<LogRecord> tail) {
        this.target = target;
        this.tail = tail;
    }

    static StorageCopy to(Storage raw, Seal seal) {
        return new StorageCopy(SealedStorage.over(raw, seal), unused -> {});
    }

    /** Instances that share tables know the trees of commits after the checkpoint only by their holds. */
    static StorageCopy toShared(JdbcStorage tables, Seal seal) {
        return new StorageCopy(SealedStorage.over(tables, seal), record -> {
            if (CommitRecord.decode(record).trees() != null) {
                tables.roots().hold(tables.lease().number(), SealedStorage.seal(seal, record));
            }
        });
    }

    /** Copies from the plain view of a storage, up to the given commit. */
    void from(Storage source, Checkpoint checkpoint, PageSet pages, long last) {
        copyPages(source, pages.ascending().iterator());
        copyLog(source, checkpoint, last);
        target.publish(checkpoint.encode());
    }

    private void copyPages(Storage source, Iterator<Long> ids) {
        while (ids.hasNext()) {
            List<Long> batch = new ArrayList<>();
            while (ids.hasNext() && batch.size() < BATCH_PAGES) {
                batch.add(ids.next());
            }
            Iterator<byte[]> pages = source.getPages(batch).iterator();
            batch.forEach(id -> target.putPage(id, pages.next()));
        }
    }

    private void copyLog(Storage source, Checkpoint checkpoint, long last) {
        long after = checkpoint.oldest().number();
        if (after > 0) {
            target.startAfter(after);
        }
        for (long next = after + 1; next <= last; next = target.lastCommit() + 1) {
            List<LogRecord> records = source.read(next, BATCH_BYTES);
            if (records.isEmpty()) {
                throw new DamagedDatabaseException(LogRecord.place(next), "it is missing");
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
