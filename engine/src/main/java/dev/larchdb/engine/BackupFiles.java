package dev.larchdb.engine;

import dev.larchdb.engine.error.EncryptionKeyException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.seal.Credentials;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.internal.storage.file.NewDirectory;
import dev.larchdb.engine.internal.upkeep.BackupCopy;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.jspecify.annotations.Nullable;

/** Backups as directories and as zips of them. */
final class BackupFiles {
    private static final Pattern FILE_NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,99}");

    private BackupFiles() {}

    static long toDirectory(BackupCopy source, Path directory) {
        return NewDirectory.build(directory, partial -> copy(source, partial));
    }

    static long toZip(BackupCopy source, OutputStream stream) {
        return NewDirectory.scratch(scratch -> {
            long commit = copy(source, scratch);
            try {
                zip(scratch, stream);
            } catch (IOException e) {
                throw new StorageException("The backup could not be written: " + e, e);
            }
            return commit;
        });
    }

    /** Unpacks a backup, and refuses credentials, if any are given, that would not unlock it. */
    static void restore(InputStream zip, Path directory, @Nullable Credentials credentials) {
        NewDirectory.build(directory, partial -> {
            try {
                unzip(zip, partial);
            } catch (EOFException | ZipException e) {
                throw new StorageException(
                        "The zip is not a whole backup: it is cut short or damaged. Copy it again, or use another.", e);
            }
            List<String> problems = new ArrayList<>();
            try (Storage storage = FileStorage.open(partial, true)) {
                storage.verify(problems::add);
                if (credentials != null && problems.isEmpty()) {
                    credentials.unlock("the backup", storage.checkpoint());
                }
            } catch (EncryptionKeyException e) {
                throw e;
            } catch (StorageException e) {
                problems.add(String.valueOf(e.getMessage()));
            }
            if (!problems.isEmpty()) {
                throw new StorageException("The zip is not a whole backup. " + problems.get(0));
            }
            return 0;
        });
    }

    private static long copy(BackupCopy source, Path directory) {
        try (Storage target = FileStorage.open(directory, false)) {
            return source.to(target);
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
            for (Path file : NewDirectory.list(directory)) {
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
        if (NewDirectory.list(directory).isEmpty()) {
            throw new StorageException("This is not a backup: it is not a zip, or an empty one.");
        }
    }
}
