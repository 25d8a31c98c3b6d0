package dev.larchdb.engine;

import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import java.io.BufferedOutputStream;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;

/**
 * Backups as directories and as zips of them.
 *
 * <p>A directory is built under another name and renamed when it is whole, so a failure never leaves something that
 * opens as an older or an empty database.
 */
final class BackupFiles {
    private static final Pattern FILE_NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,99}");

    private interface Filler {
        long fill(Path directory) throws IOException;
    }

    private BackupFiles() {}

    static long toDirectory(Engine engine, Path directory) {
        return build(directory, partial -> copy(engine, partial));
    }

    static long toZip(Engine engine, OutputStream stream) {
        try {
            Path scratch = Files.createTempDirectory("larch-backup");
            try {
                long commit = copy(engine, scratch);
                zip(scratch, stream);
                return commit;
            } finally {
                delete(scratch);
            }
        } catch (IOException e) {
            throw new StorageException("The backup could not be written: " + e, e);
        }
    }

    static void restore(InputStream zip, Path directory) {
        build(directory, partial -> {
            unzip(zip, partial);
            List<String> problems = new ArrayList<>();
            try (Storage storage = FileStorage.open(partial, true)) {
                storage.verify(problems::add);
            } catch (StorageException e) {
                problems.add(String.valueOf(e.getMessage()));
            }
            if (!problems.isEmpty()) {
                throw new StorageException("The zip is not a whole backup. " + problems.get(0));
            }
            return 0;
        });
    }

    /** Opens a zip's database in a temporary directory, for the time of some work. */
    static void unpacked(InputStream zip, Consumer<LarchDatabase> work) {
        try {
            Path scratch = Files.createTempDirectory("larch-restore");
            try {
                restore(zip, scratch);
                try (LarchDatabase db =
                        LarchDatabase.open(LarchOptions.at(scratch).readOnly(true))) {
                    work.accept(db);
                }
            } finally {
                delete(scratch);
            }
        } catch (IOException e) {
            throw new StorageException("The backup could not be unpacked: " + e, e);
        }
    }

    private static long copy(Engine engine, Path directory) {
        try (Storage target = FileStorage.open(directory, false)) {
            return Backup.copy(engine, target);
        }
    }

    private static long build(Path directory, Filler filler) {
        Path target = directory.toAbsolutePath().normalize();
        Path parent = target.getParent();
        try {
            if (parent == null
                    || (Files.exists(target)
                            && (!Files.isDirectory(target) || !list(target).isEmpty()))) {
                throw new StorageException(target + " is not an empty directory. Give one that is empty or missing.");
            }
            // An existing directory may be a mount point, which can be filled but not replaced.
            boolean exists = Files.exists(target);
            Path partial = (exists ? target : parent).resolve("partial-" + UUID.randomUUID());
            Files.createDirectories(partial);
            try {
                long result = filler.fill(partial);
                if (exists) {
                    for (Path file : list(partial)) {
                        Files.move(file, target.resolve(file.getFileName()), StandardCopyOption.ATOMIC_MOVE);
                    }
                } else {
                    Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
                }
                return result;
            } finally {
                delete(partial);
                sync(target);
                sync(parent);
            }
        } catch (IOException e) {
            throw new StorageException("The directory " + target + " could not be filled: " + e, e);
        }
    }

    private static void zip(Path directory, OutputStream stream) throws IOException {
        OutputStream unclosed = new BufferedOutputStream(stream, 1 << 16) {
            @Override
            public void close() throws IOException {
                flush();
            }
        };
        try (ZipOutputStream zip = new ZipOutputStream(unclosed)) {
            zip.setLevel(Deflater.BEST_SPEED);
            for (Path file : list(directory)) {
                zip.putNextEntry(new ZipEntry(file.getFileName().toString()));
                try (InputStream in = new FileInputStream(file.toFile())) {
                    in.transferTo(zip);
                }
            }
        }
    }

    private static void unzip(InputStream stream, Path directory) throws IOException {
        ZipInputStream zip = new ZipInputStream(stream);
        for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
            if (!FILE_NAME.matcher(entry.getName()).matches()) {
                throw new StorageException("The zip is not a backup: it has an entry named '" + entry.getName() + "'.");
            }
            try (FileOutputStream out =
                    new FileOutputStream(directory.resolve(entry.getName()).toFile())) {
                zip.transferTo(out);
                out.getFD().sync();
            }
        }
        if (list(directory).isEmpty()) {
            throw new StorageException("This is not a backup: it is not a zip, or an empty one.");
        }
    }

    private static void sync(Path directory) {
        try (AsynchronousFileChannel channel = AsynchronousFileChannel.open(directory)) {
            channel.force(true);
        } catch (IOException e) {
            // Not every system can open a directory, and after a failure this one may not exist.
        }
    }

    private static void delete(Path directory) throws IOException {
        if (Files.exists(directory)) {
            for (Path file : list(directory)) {
                Files.delete(file);
            }
            Files.delete(directory);
        }
    }

    private static List<Path> list(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.sorted().toList();
        }
    }
}
