package dev.larchdb.engine.error;

/** A write was asked of a snapshot, or of a database that was opened read-only. */
public final class ReadOnlyException extends LarchException {
    public ReadOnlyException(String message) {
        super(message);
    }
}
