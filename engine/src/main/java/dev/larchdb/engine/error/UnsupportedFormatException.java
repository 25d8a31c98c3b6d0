package dev.larchdb.engine.error;

/** The database was written in a newer format than this version reads. It was left untouched. */
public final class UnsupportedFormatException extends StorageException {
    public UnsupportedFormatException(String message) {
        super(message);
    }
}
