package dev.larchdb.engine.error;

import org.jspecify.annotations.Nullable;

/** There was no room for a write. Reads and deletes go on, and writing resumes when there is room. */
public final class DiskFullException extends StorageException {
    public DiskFullException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
