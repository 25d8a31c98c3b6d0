package dev.larchdb.engine.error;

/** The key is missing or wrong, or was given for a database that is not encrypted. The database is unchanged. */
public final class EncryptionKeyException extends StorageException {
    public EncryptionKeyException(String message) {
        super(message);
    }
}
