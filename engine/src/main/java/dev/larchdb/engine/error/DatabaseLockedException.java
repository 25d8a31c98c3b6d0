package dev.larchdb.engine.error;

/** Another process owns the database's directory. */
public final class DatabaseLockedException extends StorageException {
    public DatabaseLockedException(String message) {
        super(message);
    }
}
