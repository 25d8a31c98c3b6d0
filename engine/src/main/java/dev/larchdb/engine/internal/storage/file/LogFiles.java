package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.bytes.BytesOut;
import dev.larchdb.engine.internal.storage.LogRecord;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The retained commits, in order, over a row of files of which only the last is written.
 *
 * <p>A file is durable and in the manifest before it takes a commit, and the one before it is then complete. Once there
 * has been a commit there is always a file, so that a directory that lost its manifest is never taken for a new one.
 */
final class LogFiles {
    private final Volume volume;
    private final ManifestFile manifest;
    private final BytesOut buffer = new BytesOut(64);
    private final ReentrantLock appending = new ReentrantLock();
    /** Taken after {@link #appending}, or alone, so that appends go on during another thread's sync. */
    private final ReentrantLock syncing = new ReentrantLock();

    private volatile List<LogFile> files;

    LogFiles(Volume volume, ManifestFile manifest) {
        this.volume = volume;
        this.manifest = manifest;
        this.files = manifest.current().logs().stream()
                .map(extent -> new LogFile(new StoredFile(volume, extent.file()), extent, volume.sizes()))
                .toList();
    }

    void recover() {
        LogFile tail = tail();
        if (tail != null) {
            tail.recover(!volume.readOnly());
        }
    }

    long first() {
        List<LogFile> row = files;
        return row.isEmpty() ? 1 : row.get(0).written().first();
    }

    long last() {
        LogFile tail = tail();
        return tail == null ? 0 : tail.written().next() - 1;
    }

    long bytes() {
        return files.stream().mapToLong(file -> file.written().length()).sum();
    }

    List<LogFile> files() {
        return files;
    }

    void startAfter(long commit) {
        exclusively(() -> {
            if (last() != 0) {
                throw new IllegalStateException("The log is in use: it has reached commit " + last());
            }
            startFile(List.of(), commit + 1);
        });
    }

    /** Writes commits, in the way that makes a sync cheapest if one follows. */
    boolean append(List<LogRecord> commits, boolean syncFollows) {
        appending.lock();
        try {
            if (!LogRecord.continues(last(), commits)) {
                return false;
            }
            if (!commits.isEmpty()) {
                write(commits, syncFollows);
            }
        } catch (Error e) {
            volume.abandon(e);
            throw e;
        } finally {
            appending.unlock();
        }
        return true;
    }

    private void write(List<LogRecord> commits, boolean syncFollows) {
        LogFile tail = tailWithRoom();
        try {
            tail.append(commits, buffer);
        } catch (RuntimeException e) {
            exclusively(tail::dropTail);
            throw e;
        }
        if (syncFollows && volume.reserve().shortage() == null) {
            tail.zeroAhead();
        }
    }

    private LogFile tailWithRoom() {
        LogFile tail = tail();
        if (tail == null || tail.written().length() >= volume.sizes().logFile()) {
            exclusively(() -> startFile(files, last() + 1));
            return files.get(files.size() - 1);
        }
        return tail;
    }

    /** Does what the next append will need, to see whether that works. */
    void probe() {
        exclusively(() -> tailWithRoom().probe());
    }

    /** Cuts off what an abandoned append left, and returns what the manifest may then say of the files. */
    List<LogExtent> mend() {
        LogFile tail = tail();
        if (tail != null) {
            exclusively(tail::dropTail);
        }
        return files.stream().map(LogFile::synced).toList();
    }

    /** Makes the commits so far durable, and returns what the manifest may then say of the last file. */
    @Nullable
    LogExtent sync() {
        syncing.lock();
        try {
            LogFile tail = tail();
            if (tail == null) {
                return null;
            }
            tail.sync();
            return tail.synced();
        } finally {
            syncing.unlock();
        }
    }

    /** Syncs, and cuts off the zeros. */
    @Nullable
    LogExtent finish() {
        LogFile tail = tail();
        if (tail != null) {
            tail.trim();
        }
        return sync();
    }

    List<LogRecord> read(long from, int maxBytes) {
        List<LogRecord> found = new ArrayList<>();
        long room = Math.max(0, maxBytes);
        for (LogFile file : files) {
            LogExtent extent = file.written();
            long next = from + found.size();
            if (room < 0 || next < extent.first()) {
                break;
            }
            if (next < extent.next()) {
                try {
                    room = file.read(next, room, found);
                } catch (StorageException e) {
                    if (!file.file().isClosed()) {
                        throw e;
                    }
                    return List.of();
                }
            }
        }
        return found;
    }

    void prune(long before) {
        exclusively(() -> {
            if (before > last() && first() <= last()) {
                startFile(List.of(), last() + 1);
                return;
            }
            List<LogFile> row = files;
            int dropped = 0;
            while (dropped < row.size() - 1 && row.get(dropped).written().next() <= before) {
                dropped++;
            }
            if (dropped > 0) {
                switchTo(row.subList(dropped, row.size()));
            }
        });
    }

    private void startFile(List<LogFile> kept, long first) {
        finish();
        StoredFile file = StoredFile.create(volume, FileKind.LOG);
        try {
            file.sync();
            List<LogFile> row = new ArrayList<>(kept);
            row.add(new LogFile(file, LogExtent.empty(file.id(), first), volume.sizes()));
            switchTo(row);
        } catch (RuntimeException e) {
            file.delete();
            throw e;
        }
    }

    private void switchTo(List<LogFile> row) {
        manifest.update(
                current -> current.withLogs(row.stream().map(LogFile::synced).toList()));
        List<LogFile> old = files;
        files = List.copyOf(row);
        for (int i = 0; i < old.size() && !old.get(i).equals(row.get(0)); i++) {
            old.get(i).file().delete();
        }
    }

    private @Nullable LogFile tail() {
        List<LogFile> row = files;
        return row.isEmpty() ? null : row.get(row.size() - 1);
    }

    private void exclusively(Runnable action) {
        appending.lock();
        try {
            syncing.lock();
            try {
                action.run();
            } catch (Error e) {
                volume.abandon(e);
                throw e;
            } finally {
                syncing.unlock();
            }
        } finally {
            appending.unlock();
        }
    }
}
