package dev.larchdb.engine.error;

import org.jspecify.annotations.Nullable;

/** The storage under the database could not be read or written. */
public class StorageException extends LarchException {
    public StorageException(String message) {
        super(message);
    }

    public StorageException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
