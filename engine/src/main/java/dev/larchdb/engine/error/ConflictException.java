package dev.larchdb.engine.error;

/** Another commit changed what this transaction read or wrote. Nothing was stored, and running it again is safe. */
public final class ConflictException extends LarchException {
    public ConflictException(String message) {
        super(message);
    }
}
