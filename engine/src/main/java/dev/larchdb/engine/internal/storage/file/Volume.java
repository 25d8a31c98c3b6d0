package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.ReadOnlyException;
import dev.larchdb.engine.error.StorageException;
import java.io.File;
import java.io.IOException;
import java.lang.System.Logger.Level;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The directory as the log, the pages and the manifest share it, and the one place that judges a failure.
 *
 * <p>A failed write can be tried again. A failed sync cannot: the system may have dropped the data and would report
 * success the next time, so from then on every change is refused. So it is after an {@link Error}, which can strike
 * between any two steps and leave what is known of the files untrue.
 */
final class Volume {
    private static final List<String> SIGNS_OF_NO_ROOM = List.of("no space", "not enough space", "quota");

    private final Directory directory;
    private final FileSizes sizes;
    private final boolean readOnly;
    private final Reserve reserve;
    private final AtomicLong lastFile = new AtomicLong();
    private volatile @Nullable StorageException failure;
    private volatile @Nullable Error abandoned;

    Volume(Directory directory, FileSizes sizes, boolean readOnly) {
        this.directory = directory;
        this.sizes = sizes;
        this.readOnly = readOnly;
        this.reserve = new Reserve(directory, sizes.buffer());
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

    @Nullable
    StorageException failure() {
        Error error = abandoned;
        if (error != null && failure == null) {
            failure = new StorageException(
                    "A write to " + directory.place() + " was cut short by " + error
                            + ". Commits that were under way may or may not be stored, and no more writes are accepted. Reopen the database.",
                    error);
        }
        return failure;
    }

    /** Notes that a change stopped at an unknown point. This allocates nothing, as the heap may be exhausted. */
    void abandon(Error error) {
        abandoned = error;
    }

    String pathOf(String name) {
        return name.isEmpty() ? directory.place() : directory.place() + File.separator + name;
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
        StorageException earlier = failure();
        if (earlier != null) {
            throw new StorageException(String.valueOf(earlier.getMessage()), earlier);
        }
    }

    <T> T read(String name, Call<T> call) {
        try {
            return call.run();
        } catch (IOException e) {
            throw new StorageException(
                    "Could not read " + pathOf(name) + ": " + e + ". Check the disk and the permissions.", e);
        }
    }

    /** Makes a change whose failure the caller can undo. */
    <T> T write(String name, Call<T> call) {
        requireWritable();
        try {
            return call.run();
        } catch (IOException e) {
            if (!meansNoRoom(e)) {
                throw new StorageException(
                        "Could not write " + pathOf(name) + ": " + e + ". Check the disk and the permissions.", e);
            }
            reserve.giveUp();
            throw new DiskFullException(
                    "The disk is full: there was no room to write " + pathOf(name) + ". " + Reserve.ADVICE, e);
        }
    }

    /** Takes a step after whose failure nobody knows what the disk holds. */
    void settle(String name, Step step) {
        requireWritable();
        try {
            step.run();
        } catch (IOException e) {
            StorageException failed = new StorageException(
                    "Could not make " + pathOf(name) + " durable: " + e + ". Commits that were under way may or may"
                            + " not be stored, and no more writes are accepted. Check the disk, then reopen the database.",
                    e);
            failure = failed;
            throw failed;
        }
    }

    void syncNames() {
        settle("", directory::sync);
    }

    /** Removes a file that the manifest does not list, unless a failure has left open which manifest is on disk. */
    void remove(String name) {
        if (failure() == null) {
            attempt("remove " + pathOf(name), () -> directory.delete(name));
        }
    }

    /** Takes a step that nothing stored depends on. */
    static void attempt(String what, Step step) {
        try {
            step.run();
        } catch (IOException e) {
            System.getLogger(FileStorage.class.getName()).log(Level.WARNING, "Could not " + what, e);
        }
    }

    private boolean meansNoRoom(IOException e) {
        String message = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT);
        // The message is in the system's language, so the free space has a say too.
        return SIGNS_OF_NO_ROOM.stream().anyMatch(message::contains) || read("", directory::freeBytes) < sizes.buffer();
    }
}
