package dev.larchdb.engine.cli;

import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.storage.file.NewDirectory;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.UUID;

/** A file that appears when it is whole and on the disk, and takes another's place only if that was asked for. */
final class NewFile {
    /** Writes the content, and returns a count or a number. */
    interface Content {
        long writeTo(OutputStream out) throws IOException;
    }

    private NewFile() {}

    static long write(Path file, boolean replace, Content content) throws IOException {
        return write(file, replace, false, content);
    }

    /** Writes a file that only its owner may read. Its name is durable too, since data will soon depend on it. */
    static void writeSecret(Path file, byte[] secret) throws IOException {
        if (Files.exists(file)) {
            throw new LarchException(file + " exists, and a database may depend on it. Give another name.");
        }
        write(file, false, true, out -> {
            out.write(secret);
            return secret.length;
        });
        NewDirectory.sync(file.toAbsolutePath().resolveSibling("."));
    }

    private static long write(Path file, boolean replace, boolean secret, Content content) throws IOException {
        Path target = file.toAbsolutePath();
        if (Files.exists(target) && !(replace && Files.isRegularFile(target))) {
            throw new LarchException(file + " exists. Give another name"
                    + (Files.isRegularFile(target) ? ", or replace it with --force." : "."));
        } else if (!Files.isDirectory(target.resolveSibling("."))) {
            throw new LarchException("The directory " + target.getParent() + " does not exist. Check the path.");
        }
        Path partial = target.resolveSibling("partial-" + UUID.randomUUID());
        try {
            if (secret && partial.getFileSystem().supportedFileAttributeViews().contains("posix")) {
                Files.createFile(
                        partial, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
            }
            long result;
            try (FileOutputStream out = new FileOutputStream(partial.toFile())) {
                PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
                if (old != null && Files.exists(target)) {
                    Files.setPosixFilePermissions(partial, old.readAttributes().permissions());
                }
                result = content.writeTo(out);
                out.getFD().sync();
            }
            if (replace) {
                Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
            } else {
                Files.move(partial, target);
            }
            return result;
        } finally {
            Files.deleteIfExists(partial);
        }
    }
}
