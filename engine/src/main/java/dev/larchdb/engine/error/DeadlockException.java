package dev.larchdb.engine.error;

/** A transaction asked for a lock that it could never have got. It has been rolled back, and running it again is safe. */
public final class DeadlockException extends LarchException {
    public DeadlockException(String message) {
        super(message);
    }
}
