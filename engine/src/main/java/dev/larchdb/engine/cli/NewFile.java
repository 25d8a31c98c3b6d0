package dev.larchdb.engine.cli;

import dev.larchdb.engine.error.LarchException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/** A file that appears when it is whole and on the disk, and takes another's place only if that was asked for. */
final class NewFile {
    /** Writes the content, and returns a count or a number. */
    interface Content {
        long writeTo(OutputStream out) throws IOException;
    }

    private NewFile() {}

    static long write(Path file, boolean replace, Content content) throws IOException {
        Path target = file.toAbsolutePath();
        if (Files.exists(target) && !(replace && Files.isRegularFile(target))) {
            throw new LarchException(file + " exists. Give another name"
                    + (Files.isRegularFile(target) ? ", or replace it with --force." : "."));
        } else if (!Files.isDirectory(target.resolveSibling("."))) {
            throw new LarchException("The directory " + target.getParent() + " does not exist. Check the path.");
        }
        Path partial = target.resolveSibling("partial-" + UUID.randomUUID());
        try {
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
