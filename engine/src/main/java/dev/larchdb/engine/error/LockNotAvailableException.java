package dev.larchdb.engine.error;

/**
 * A transaction's wait for a lock or a turn timed out, or was interrupted. It has been rolled back, and running it again is
 * safe.
 */
public final class LockNotAvailableException extends LarchException {
    public LockNotAvailableException(String message) {
        super(message);
    }
}
