package dev.larchdb.engine.internal.salvage;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.Remains;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The remains of tables, which still open whatever rows they have lost. */
public record StorageRemains(JdbcStorage storage) implements Remains {
    @Override
    public byte @Nullable [] checkpoint() {
        try {
            return storage.checkpoint();
        } catch (DamagedDatabaseException e) {
            return null;
        }
    }

    @Override
    public byte @Nullable [] spareKey() {
        try {
            return storage.roots().spareKey();
        } catch (DamagedDatabaseException e) {
            return null;
        }
    }

    @Override
    public boolean isVouchedFor() {
        return true;
    }

    @Override
    public long lastCommit() {
        return storage.lastCommit();
    }

    @Override
    public byte @Nullable [] page(long id) {
        try {
            return storage.getPage(id);
        } catch (DamagedDatabaseException e) {
            return null;
        }
    }

    @Override
    public void forEachCommit(Consumer<LogRecord> action) {
        long last = storage.lastCommit();
        for (long next = storage.firstCommit(); next <= last; ) {
            List<LogRecord> batch = read(next, 1 << 20);
            batch = batch.isEmpty() ? read(next, 0) : batch;
            batch.forEach(action);
            next += Math.max(1, batch.size());
        }
    }

    private List<LogRecord> read(long from, int bytes) {
        try {
            return storage.read(from, bytes);
        } catch (DamagedDatabaseException e) {
            return List.of();
        }
    }

    @Override
    public void close() {
        storage.close();
    }
}
