package dev.larchdb.engine.internal.storage.file;

import java.io.File;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.Locale;

/**
 * What is known of a disk's free space.
 *
 * <p>Java gives no error number, and the system's words may be in any language, so the usable space has a say in whether a
 * failure means a full disk. Some file systems, such as ramfs, always report 0, so that figure alone proves nothing.
 */
final class Room {
    private static final List<String> SIGNS_OF_NO_ROOM = List.of("no space", "not enough space", "quota");

    private final Directory directory;
    private final int blockBytes;
    private volatile boolean reported;

    Room(Directory directory, int blockBytes) {
        this.directory = directory;
        this.blockBytes = blockBytes;
    }

    /** Tells whether the disk is known to have no room for so many bytes and a block more. */
    boolean lacks(long bytes) {
        long usable = usable();
        return usable > 0 && usable < bytes + blockBytes;
    }

    /** Tells whether a failure comes from a full disk. */
    boolean explains(IOException failure) {
        // The path is the user's choice, and may have any word in it.
        String reason = failure instanceof FileSystemException named
                ? String.valueOf(named.getReason())
                : String.valueOf(failure.getMessage()).replace(directory.place() + File.separator, "");
        if (SIGNS_OF_NO_ROOM.stream().anyMatch(reason.toLowerCase(Locale.ROOT)::contains)) {
            return true;
        }
        long usable = usable();
        return usable < blockBytes && reported;
    }

    private long usable() {
        try {
            long usable = directory.freeBytes();
            if (usable > 0) {
                reported = true;
            }
            return usable;
        } catch (IOException e) {
            return Long.MAX_VALUE;
        }
    }
}
