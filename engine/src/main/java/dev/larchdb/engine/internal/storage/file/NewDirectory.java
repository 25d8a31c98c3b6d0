package dev.larchdb.engine.internal.storage.file;

import dev.larchdb.engine.error.StorageException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A directory that is built under another name and renamed when it is whole, so that a failure never leaves something
 * that opens as an older or an empty database.
 */
public final class NewDirectory {
    /** Fills an empty directory. */
    @FunctionalInterface
    public interface Filler<T> {
        T fill(Path directory) throws IOException;
    }

    private NewDirectory() {}

    /** Tells whether a path is missing or an empty directory. */
    public static boolean isFree(Path directory) {
        try {
            return !Files.exists(directory)
                    || (Files.isDirectory(directory)
                            && list(directory).stream().allMatch(file -> file.endsWith("lost+found")));
        } catch (IOException e) {
            throw new StorageException("The directory " + directory + " could not be read: " + e, e);
        }
    }

    public static <T> T build(Path directory, Filler<T> filler) {
        Path target = directory.toAbsolutePath().normalize();
        Path parent = target.getParent();
        if (parent == null || !isFree(target)) {
            throw new StorageException(target + " is not an empty directory. Give one that is empty or missing.");
        }
        // An existing directory may be a mount point, which can be filled but not replaced.
        boolean exists = Files.exists(target);
        Path home = target;
        while (!Files.exists(home) && home.getParent() != null) {
            home = home.getParent();
        }
        Path partial = home.resolve("partial-" + UUID.randomUUID());
        try {
            Files.createDirectory(partial);
            try {
                T result = filler.fill(partial);
                if (exists) {
                    moveAll(partial, target);
                } else {
                    Files.createDirectories(parent.toFile().getCanonicalFile().toPath());
                    Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
                }
                return result;
            } finally {
                delete(partial);
                for (Path changed = target;
                        changed != null && changed.startsWith(home);
                        changed = changed.getParent()) {
                    sync(changed);
                }
            }
        } catch (IOException | UncheckedIOException e) {
            throw new StorageException("The directory " + target + " could not be filled: " + e, e);
        }
    }

    /** Lends an empty directory among the system's temporary files. */
    public static <T> T scratch(Filler<T> work) {
        try {
            Path directory = Files.createTempDirectory("larch");
            try {
                return work.fill(directory);
            } finally {
                delete(directory);
            }
        } catch (IOException e) {
            throw new StorageException("The work in a temporary directory failed: " + e, e);
        }
    }

    public static List<Path> list(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.sorted().toList();
        }
    }

    /** Moves all files or none, and replaces nothing. */
    private static void moveAll(Path from, Path to) throws IOException {
        List<Path> moved = new ArrayList<>();
        try {
            for (Path file : list(from)) {
                moved.add(Files.move(file, to.resolve(file.getFileName())));
            }
        } catch (IOException | RuntimeException | Error e) {
            for (Path file : moved) {
                delete(file);
            }
            throw e;
        }
    }

    /** Makes the names in a directory durable, where the system can. */
    public static void sync(Path directory) {
        try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(directory)) {
            channel.force(true);
        } catch (IOException e) {
            // Not every system can open a directory, and after a failure this one may not exist.
        }
    }

    static void delete(Path directory) throws IOException {
        if (Files.exists(directory)) {
            try (Stream<Path> files = Files.walk(directory)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }
}
