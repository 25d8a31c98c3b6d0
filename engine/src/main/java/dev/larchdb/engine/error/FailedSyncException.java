package dev.larchdb.engine.error;

import org.jspecify.annotations.Nullable;

/**
 * The disk could not be made to keep what was written. Commits that were under way may or may not be stored. Reads go
 * on, but every write is refused until the database is opened again.
 */
public final class FailedSyncException extends StorageException {
    public FailedSyncException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
