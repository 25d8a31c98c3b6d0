package dev.larchdb.engine.error;

/** The replica has gone on without this database: another has taken it over, or it holds commits that this one lacks. */
public final class ReplicaConflictException extends StorageException {
    public ReplicaConflictException(String message) {
        super(message);
    }
}
