package dev.larchdb.autoconfigure.backup;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.error.StorageException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.util.FileSystemUtils;

/**
 * The backups in {@code larch.backup.directory}. It is safe for any number of threads.
 *
 * <p>A directory has a backup's name only while it is whole: it gets that name last, and loses it first. Nothing with
 * any other name is touched.
 */
public final class LarchBackups {

    private static final Log LOG = LogFactory.getLog(LarchBackups.class);
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS'Z'").withZone(ZoneOffset.UTC);
    private static final Pattern NAME = Pattern.compile("larch-(\\d{8}T\\d{6}\\.\\d{3}Z)-commit-(\\d{1,18})");
    private static final String UNFINISHED = ".larch-unfinished";

    private final LarchDatabase database;
    private final Path directory;
    private final int keep;
    private final ReentrantLock lock = new ReentrantLock();
    private volatile @Nullable RuntimeException failure;

    LarchBackups(LarchDatabase database, Path directory, int keep) {
        this.database = database;
        this.directory = directory;
        this.keep = keep;
    }

    /** Backs up while writers go on, and then deletes the oldest backups beyond the number to keep. */
    public Backup create() {
        lock.lock();
        try {
            Backup backup = copy();
            failure = null;
            LOG.info("Backed up commit " + backup.commit() + " to " + backup.directory());
            // The new one stays even if the clock was set back.
            list().stream()
                    .filter(other -> !other.equals(backup))
                    .skip(keep - 1L)
                    .forEach(this::delete);
            return backup;
        } catch (RuntimeException e) {
            failure = e;
            throw e;
        } finally {
            lock.unlock();
        }
    }

    /** Returns the backups, newest first. */
    public List<Backup> list() {
        if (!Files.isDirectory(directory)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(directory)) {
            return entries.flatMap(entry -> parse(entry).stream())
                    .sorted(Comparator.comparing(Backup::time)
                            .thenComparing(Backup::commit)
                            .reversed())
                    .toList();
        } catch (IOException e) {
            throw new StorageException(
                    "Could not list the backups in " + directory + ": " + e + ". Check the permissions.", e);
        }
    }

    /** Returns why the latest attempt since start-up failed, if it did. Actuator reaches this through a {@code Door}. */
    Optional<RuntimeException> lastFailure() {
        return Optional.ofNullable(failure);
    }

    private Backup copy() {
        Path unfinished = directory.resolve(UNFINISHED);
        try {
            FileSystemUtils.deleteRecursively(unfinished);
            Files.createDirectories(unfinished);
            Instant time = Instant.now().truncatedTo(ChronoUnit.MILLIS);
            long commit = database.backup(unfinished);
            while (Files.exists(pathOf(time, commit))) {
                time = time.plusMillis(1);
            }
            Files.move(unfinished, pathOf(time, commit), StandardCopyOption.ATOMIC_MOVE);
            syncNames();
            return new Backup(pathOf(time, commit), time, commit);
        } catch (IOException e) {
            throw new StorageException(
                    "Could not back up into " + directory + ": " + e
                            + ". Check larch.backup.directory, its permissions and its free space.",
                    e);
        }
    }

    private void delete(Backup backup) {
        try {
            FileSystemUtils.deleteRecursively(Files.move(backup.directory(), directory.resolve(UNFINISHED)));
        } catch (IOException e) {
            LOG.warn("Could not delete the old backup " + backup.directory(), e);
        }
    }

    private void syncNames() {
        try (FileChannel channel = FileChannel.open(directory)) {
            channel.force(true);
        } catch (IOException e) {
            LOG.debug("This system cannot sync the directory " + directory, e);
        }
    }

    private Path pathOf(Instant time, long commit) {
        return directory.resolve("larch-" + TIME.format(time) + "-commit-" + commit);
    }

    private static Optional<Backup> parse(Path entry) {
        Matcher name = NAME.matcher(String.valueOf(entry.getFileName()));
        if (!name.matches() || !Files.isDirectory(entry)) {
            return Optional.empty();
        }
        try {
            return Optional.of(
                    new Backup(entry, TIME.parse(name.group(1), Instant::from), Long.parseLong(name.group(2))));
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }
}
