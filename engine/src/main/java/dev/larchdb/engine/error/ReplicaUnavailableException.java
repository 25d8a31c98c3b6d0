package dev.larchdb.engine.error;

import org.jspecify.annotations.Nullable;

/** The replica's store could not be reached, or has refused a request. */
public final class ReplicaUnavailableException extends StorageException {
    public ReplicaUnavailableException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
