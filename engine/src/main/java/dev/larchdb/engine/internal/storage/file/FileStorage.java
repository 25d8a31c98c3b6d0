package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.health.Watchdog;
import dev.larchdb.engine.internal.seal.Credentials;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.PageSet;
import dev.larchdb.engine.internal.storage.Storage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Storage in a directory that one process owns.
 *
 * <p>Everything but a commit happens in the same order: write and sync new bytes, replace the manifest, and only then
 * remove what it no longer lists. So a crash at any point leaves a manifest whose files are whole, and recovery has only
 * to find the end of the last log file.
 */
public final class FileStorage implements Storage {
    private final Volume volume;
    private final Directory.Ownership ownership;
    private final ManifestFile manifest;
    private final SpareKey spareKey;
    private final LogFiles log;
    private final PageStore pages;
    /**
     * Shared by the changes under way, for which mending and closing wait. A {@code ReentrantReadWriteLock} allocates
     * after it has counted a reader, and so stays locked for good if the heap runs out just then.
     */
    private final StampedLock use = new StampedLock();

    private volatile long reserved = -1;
    private volatile boolean closed;

    private FileStorage(Volume volume, Directory.Ownership ownership, ManifestFile manifest, Inventory inventory) {
        this.volume = volume;
        this.ownership = ownership;
        this.manifest = manifest;
        this.spareKey = new SpareKey(volume, inventory.has(SpareKey.NAME));
        this.log = new LogFiles(volume, manifest);
        this.pages = new PageStore(volume, manifest);
    }

    /** Opens the bytes of the database in a directory, which takes no key. */
    public static FileStorage open(Path dir, boolean readOnly) {
        return open(dir, readOnly, null);
    }

    /**
     * Opens the database in a directory. Unless {@code readOnly} is set, it recovers it, or makes it if there is none.
     * Before it changes a byte, it refuses credentials that would not unlock it.
     */
    public static FileStorage open(Path dir, boolean readOnly, @Nullable Credentials credentials) {
        Path path = dir.toAbsolutePath();
        if (Files.exists(path) && !Files.isDirectory(path)) {
            throw new StorageException(
                    path + " is a file, but a database is a directory. Check the path.",
                    new NotDirectoryException(path.toString()));
        }
        if (readOnly && !Files.exists(path)) {
            throw Inventory.noDatabase(path.toString());
        }
        DiskDirectory directory = new DiskDirectory(path);
        try {
            directory.make();
        } catch (IOException e) {
            throw new StorageException(
                    "Could not make the directory " + path + ": " + e + ". Check the path and the permissions.", e);
        }
        return open(directory, FileSizes.DEFAULT, readOnly, credentials);
    }

    /** Opens a database on any file layer. */
    public static FileStorage open(Directory directory, FileSizes sizes, boolean readOnly) {
        return open(directory, sizes, readOnly, null);
    }

    public static FileStorage open(
            Directory directory, FileSizes sizes, boolean readOnly, @Nullable Credentials credentials) {
        Volume volume = new Volume(directory, sizes, readOnly);
        ManifestFile manifest = new ManifestFile(volume);
        Inventory unlocked = new Inventory(volume);
        if (!unlocked.has(DirectoryLock.NAME)) {
            // A directory that is refused does not even gain a lock file.
            unlocked.check(manifest);
            admit(credentials, directory, manifest.current());
        }
        Directory.Ownership ownership = readOnly
                ? volume.read(DirectoryLock.NAME, () -> directory.lock(true))
                : volume.write(DirectoryLock.NAME, () -> directory.lock(false));
        FileStorage storage = null;
        try {
            Inventory inventory = new Inventory(volume);
            inventory.check(manifest);
            admit(credentials, directory, manifest.current());
            storage = new FileStorage(volume, ownership, manifest, inventory);
            storage.recover(inventory);
            return storage;
        } catch (RuntimeException | Error e) {
            if (storage != null) {
                storage.closeFiles();
            }
            Volume.attempt("unlock " + directory.place(), ownership::close);
            throw e;
        }
    }

    private static void admit(@Nullable Credentials credentials, Directory directory, Manifest manifest) {
        if (credentials != null
                && (manifest.checkpoint() != null || !manifest.logs().isEmpty())) {
            credentials.unlock(directory.place(), manifest.checkpoint());
        }
    }

    private void recover(Inventory inventory) {
        pages.recover();
        log.recover();
        if (!volume.readOnly()) {
            inventory.removeUnlisted(manifest.current());
            volume.reserve().release();
            Volume.attempt("record the owner of " + volume.pathOf(""), ownership::announce);
            manifest.update(UnaryOperator.identity());
            spareKey.follow(checkpoint());
        }
    }

    @Override
    public long firstCommit() {
        return log.first();
    }

    @Override
    public long lastCommit() {
        return log.last();
    }

    @Override
    public void startAfter(long commit) {
        change(() -> log.startAfter(commit));
    }

    @Override
    public boolean append(List<LogRecord> commits, boolean sync) {
        return append(commits, sync, sync);
    }

    @Override
    public boolean appendBeforeSync(List<LogRecord> commits) {
        return append(commits, true, false);
    }

    private boolean append(List<LogRecord> commits, boolean syncFollows, boolean sync) {
        long stamp = beginChange();
        try {
            requireOpen();
            volume.requireWritable();
            boolean appended = log.append(commits, syncFollows);
            if (appended && sync) {
                log.sync();
            }
            return appended;
        } catch (Error e) {
            volume.abandon(e);
            throw e;
        } finally {
            use.unlockRead(stamp);
        }
    }

    @Override
    public void syncLog() {
        changeUnlessReadOnly(log::sync);
    }

    @Override
    public List<LogRecord> read(long from, int maxBytes) {
        List<LogRecord> commits = log.read(from, maxBytes);
        requireOpen();
        return commits;
    }

    @Override
    public void prune(long before) {
        change(() -> log.prune(before));
    }

    @Override
    public long newPageId() {
        return pages.newId();
    }

    @Override
    public void putPage(long id, byte[] page) {
        change(() -> pages.put(id, page));
    }

    @Override
    public byte[] getPage(long id) {
        requireOpen();
        try {
            return pages.get(id);
        } catch (StorageException e) {
            requireOpen();
            throw e;
        }
    }

    @Override
    public boolean readsLocally() {
        return true;
    }

    @Override
    public String placeOfPage(long id) {
        return pages.placeOf(id);
    }

    @Override
    public void syncPages() {
        changeUnlessReadOnly(() -> pages.sync(UnaryOperator.identity()));
    }

    @Override
    public void sweep(PageSet live, long below, boolean thorough) {
        change(() -> {
            pages.sweep(id -> id >= below || live.contains(id), thorough);
            resizeReserve();
        });
    }

    @Override
    public void publish(byte[] checkpoint) {
        change(() -> {
            LogExtent synced = log.sync();
            pages.sync(current -> current.withSynced(synced).withCheckpoint(checkpoint));
            if (!manifest.isWithheld()) {
                spareKey.follow(checkpoint);
            }
            resizeReserve();
        });
    }

    @Override
    public byte @Nullable [] checkpoint() {
        return manifest.current().checkpoint();
    }

    @Override
    public void reserve(long bytes) {
        changeUnlessReadOnly(() -> {
            reserved = bytes;
            resizeReserve();
            volume.reserve().retake();
        });
    }

    /** A sweep needs room for one segment and a manifest, and frees at least as much before it needs more. */
    private void resizeReserve() {
        if (reserved >= 0) {
            long sweep = Math.min(pages.bytes(), volume.sizes().segment()) + 2L * manifest.size();
            volume.reserve().resize(reserved + sweep);
        }
    }

    @Override
    public void requireRoom() {
        if (volume.reserve().shortage() != null) {
            change(volume.reserve()::retake);
            DiskFullException shortage = volume.reserve().shortage();
            if (shortage != null) {
                throw shortage;
            }
        }
    }

    @Override
    public @Nullable RuntimeException trouble() {
        return volume.trouble();
    }

    @Override
    public Watchdog watchdog() {
        return volume.watchdog;
    }

    @Override
    public void mend() {
        if (volume.trouble() != null) {
            changeUnlessReadOnly(() -> volume.tryAgain(() -> {
                manifest.rewrite(UnaryOperator.identity());
                log.probe();
                resizeReserve();
            }));
        }
    }

    @Override
    public long logBytes() {
        return log.bytes();
    }

    @Override
    public long pageBytes() {
        return pages.bytes();
    }

    @Override
    public void verify(Consumer<String> problems) {
        requireOpen();
        report(null, manifest::verify, problems);
        report(null, () -> spareKey.verify(checkpoint()), problems);
        log.files().forEach(file -> report(file.file(), file::verify, problems));
        pages.segments().forEach(segment -> report(segment.file(), () -> segment.verify(problems), problems));
        requireOpen();
    }

    private static void report(@Nullable StoredFile file, Runnable check, Consumer<String> problems) {
        try {
            check.run();
        } catch (StorageException e) {
            if (file == null || !file.isClosed()) {
                problems.accept(String.valueOf(e.getMessage()));
            }
        }
    }

    /**
     * Replaces all that is stored by what a filler writes into an empty storage, and closes.
     *
     * <p>The new files lie beside the old ones, and one replacement of the manifest goes over to them. Until then it is
     * the new files that no manifest lists, and after it the old ones, so the next opening clears up after any crash.
     */
    public void rewrite(Consumer<Storage> filler) {
        Volume beside = new Volume(volume.directory(), volume.sizes(), false);
        beside.numberFilesAfter(volume.lastFile());
        FileStorage next = new FileStorage(beside, ownership, ManifestFile.withheld(beside), new Inventory(beside));
        try {
            try {
                filler.accept(next);
                next.seal();
            } catch (RuntimeException | Error e) {
                next.closeFiles();
                try {
                    new Inventory(volume).removeUnlisted(manifest.current());
                } catch (StorageException removing) {
                    e.addSuppressed(removing);
                }
                throw e;
            }
            closeFiles();
            next.manifest.install();
            new Inventory(beside).removeUnlisted(next.manifest.current());
            next.spareKey.follow(next.checkpoint());
            beside.syncNames();
        } finally {
            closed = true;
            closeFiles();
            next.closeFiles();
            Volume.attempt("unlock " + volume.pathOf(""), ownership::close);
        }
    }

    @Override
    public void close() {
        long stamp = use.writeLock();
        try {
            if (!closed) {
                closed = true;
                try {
                    seal();
                } finally {
                    closeFiles();
                    Volume.attempt("unlock " + volume.pathOf(""), ownership::close);
                }
            }
        } finally {
            use.unlockWrite(stamp);
        }
    }

    private void seal() {
        if (volume.readOnly() || volume.failure() != null) {
            return;
        }
        volume.reserve().release();
        LogExtent synced = log.finish();
        try {
            pages.sync(current -> current.withSynced(synced));
        } catch (DiskFullException e) {
            // The commits are durable, and the next opening finds them as it would after a crash.
        }
    }

    private void closeFiles() {
        log.files().forEach(file -> file.file().close());
        pages.segments().forEach(segment -> segment.file().close());
        volume.openFiles().forEach(StoredFile::close);
    }

    private void changeUnlessReadOnly(Runnable action) {
        if (!volume.readOnly()) {
            change(action);
        }
    }

    private void change(Runnable action) {
        long stamp = beginChange();
        try {
            requireOpen();
            volume.requireWritable();
            action.run();
        } catch (Error e) {
            volume.abandon(e);
            throw e;
        } finally {
            use.unlockRead(stamp);
        }
    }

    private long beginChange() {
        if (volume.needsMending()) {
            long stamp = use.writeLock();
            try {
                if (volume.needsMending() && !closed) {
                    volume.mend(this::restoreFiles);
                }
            } finally {
                use.unlockWrite(stamp);
            }
        }
        return use.readLock();
    }

    /**
     * Brings the files back to what the heap knows of them. That is always whole: a file is known only once it is durable,
     * and is removed only when it is no longer known.
     */
    private void restoreFiles() {
        if (manifest.isWithheld()) {
            // It would remove the files of the manifest that is on the disk.
            throw new IllegalStateException("A rewrite that has failed cannot go on.");
        }
        List<LogExtent> logs = log.mend();
        pages.mend(current -> current.withLogs(logs));
        new Inventory(volume).removeUnlisted(manifest.current());
    }

    private void requireOpen() {
        if (closed) {
            throw new IllegalStateException("The database is closed");
        }
    }
}
