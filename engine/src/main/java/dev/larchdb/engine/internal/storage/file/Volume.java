package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.FailedSyncException;
import dev.larchdb.engine.error.ReadOnlyException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.health.Alarm;
import dev.larchdb.engine.internal.health.Watchdog;
import java.io.File;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The directory as the log, the pages and the manifest share it, and the one place that judges a failure.
 *
 * <p>There are four kinds:
 *
 * <ul>
 *   <li>A full disk leaves nothing of the write, and gives up the reserve.
 *   <li>Any other failed write leaves nothing either, and is reported until a trial write succeeds.
 *   <li>A change that stopped at an unknown point, as by an {@link Error}, is <em>abandoned</em>. No other is made until
 *       the files have been brought back to what the heap knows of them.
 *   <li>A failed sync cannot be tried again: the system may have dropped the data and would report success the next
 *       time. From then on every change is refused.
 * </ul>
 */
final class Volume {
    private static final String ADVICE = "Check the disk, the permissions and the limit of open files.";

    final Watchdog watchdog = new Watchdog();

    private final Directory directory;
    private final FileSizes sizes;
    private final boolean readOnly;
    private final Room room;
    private final Reserve reserve;
    private final AtomicLong lastFile = new AtomicLong();
    private final Set<StoredFile> openFiles = ConcurrentHashMap.newKeySet();
    private final Alarm failedWrite = new Alarm("A write failed.");
    private final Alarm abandoned;
    private volatile boolean mending;

    // Kept as they are, since the heap may have no room for an exception that explains them.
    private volatile @Nullable Throwable failedSync;
    private volatile String unsynced = "";

    Volume(Directory directory, FileSizes sizes, boolean readOnly) {
        this.directory = directory;
        this.sizes = sizes;
        this.readOnly = readOnly;
        room = new Room(directory, sizes.buffer());
        reserve = new Reserve(directory, room, sizes.buffer(), e -> failedWrite.raise(notWritten(Reserve.NAME, e)));
        abandoned = new Alarm("A write to " + directory.place() + " was cut short. Commits that were under way may or"
                + " may not be stored. Writing resumes by itself once the files have been put in order.");
    }

    /** A call of the file layer. */
    interface Call<T> {
        T run() throws IOException;
    }

    /** A call of the file layer that gives no result. */
    interface Step {
        void run() throws IOException;
    }

    Directory directory() {
        return directory;
    }

    FileSizes sizes() {
        return sizes;
    }

    boolean readOnly() {
        return readOnly;
    }

    Reserve reserve() {
        return reserve;
    }

    /** The files that hold a descriptor. */
    Set<StoredFile> openFiles() {
        return openFiles;
    }

    /** Returns why every change is refused, if it is. */
    @Nullable
    StorageException failure() {
        Throwable cause = failedSync;
        if (cause != null) {
            return new FailedSyncException(
                    "Could not make " + pathOf(unsynced) + " durable: " + cause + ". Commits that were under way may or"
                            + " may not be stored, and no more writes are accepted. Check the disk, then reopen the database.",
                    cause);
        }
        return abandoned.trouble();
    }

    @Nullable
    StorageException trouble() {
        StorageException trouble = failure();
        trouble = trouble != null ? trouble : reserve.shortage();
        return trouble != null ? trouble : failedWrite.trouble();
    }

    /**
     * Notes that a change stopped at an unknown point. This allocates nothing, as the heap may be exhausted. It must be
     * called before the lock that guards the change is free.
     */
    void abandon(Throwable cause) {
        abandoned.raise(cause);
    }

    boolean needsMending() {
        return abandoned.isRaised() && failedSync == null;
    }

    /** Lets a repair change the files, and takes changes again if it succeeds. No other change may be under way. */
    void mend(Runnable repair) {
        mending = true;
        try {
            repair.run();
            abandoned.clear();
        } finally {
            mending = false;
        }
    }

    /** Ends the report of a failed write, if there is one and the trial meets no other. */
    void tryAgain(Runnable trial) {
        StorageException before = failedWrite.trouble();
        if (before != null) {
            trial.run();
            if (before.equals(failedWrite.trouble())) {
                failedWrite.clear();
            }
        }
    }

    String pathOf(String name) {
        return name.isEmpty() ? directory.place() : directory.place() + File.separator + name;
    }

    long lastFile() {
        return lastFile.get();
    }

    void numberFilesAfter(long number) {
        lastFile.accumulateAndGet(number, Math::max);
    }

    FileId newFile(FileKind kind) {
        return new FileId(
                kind, lastFile.incrementAndGet(), ThreadLocalRandom.current().nextLong());
    }

    void requireWritable() {
        if (readOnly) {
            throw new ReadOnlyException("The database in " + directory.place()
                    + " was opened read-only. Open it for writing to change it.");
        }
        StorageException earlier = isSound() ? null : failure();
        if (earlier != null) {
            throw earlier instanceof FailedSyncException
                    ? earlier
                    : new StorageException(String.valueOf(earlier.getMessage()), earlier);
        }
    }

    private boolean isSound() {
        return failedSync == null && (mending || !abandoned.isRaised());
    }

    <T> T read(String name, Call<T> call) {
        try {
            return call.run();
        } catch (IOException e) {
            throw new StorageException("Could not read " + pathOf(name) + ": " + e + ". " + ADVICE, e);
        }
    }

    /** Makes a change whose failure the caller can undo. */
    <T> T write(String name, Call<T> call) {
        requireWritable();
        int timed = watchdog.begin();
        try {
            return call.run();
        } catch (IOException e) {
            if (!room.explains(e)) {
                StorageException failed = notWritten(name, e);
                failedWrite.raise(failed);
                throw failed;
            }
            reserve.giveUp();
            throw new DiskFullException(
                    "The disk is full: there was no room to write " + pathOf(name) + ". " + Reserve.ADVICE, e);
        } finally {
            watchdog.end(timed);
        }
    }

    /** Makes a change after whose failure nobody knows whether it was made. */
    void alter(String name, Step step) {
        requireWritable();
        int timed = watchdog.begin();
        try {
            step.run();
        } catch (IOException e) {
            StorageException failed = notWritten(name, e);
            abandon(failed);
            throw failed;
        } finally {
            watchdog.end(timed);
        }
    }

    /** Syncs. After a failure nobody knows what the disk holds, and an error may be hiding one. */
    void settle(String name, Step sync) {
        requireWritable();
        int timed = watchdog.begin();
        try {
            sync.run();
        } catch (IOException | RuntimeException | Error e) {
            unsynced = name;
            failedSync = e;
            if (e instanceof Error error) {
                throw error;
            }
            requireWritable();
        } finally {
            watchdog.end(timed);
        }
    }

    void syncNames() {
        settle("", directory::sync);
    }

    /** Removes a file that the manifest does not list, unless a failure has left open which manifest is on disk. */
    void remove(String name) {
        if (isSound()) {
            attempt("remove " + pathOf(name), () -> directory.delete(name));
        }
    }

    /** Takes a step that nothing stored depends on. */
    static void attempt(String what, Step step) {
        try {
            step.run();
        } catch (IOException e) {
            System.getLogger(Volume.class.getName()).log(Level.WARNING, "Could not " + what, e);
        }
    }

    private StorageException notWritten(String name, IOException e) {
        return new StorageException("Could not write " + pathOf(name) + ": " + e + ". " + ADVICE, e);
    }
}
