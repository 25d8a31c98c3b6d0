package dev.larchdb.autoconfigure.diagnostics;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.DatabaseLockedException;
import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.EncryptionKeyException;
import dev.larchdb.engine.error.ReplicaConflictException;
import dev.larchdb.engine.error.ReplicaUnavailableException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.error.UnsupportedFormatException;
import java.nio.file.FileSystemException;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Explains a database that cannot be opened because it is locked, under another key, too new, damaged or out of reach. */
final class StorageFailureAnalyzer extends AbstractFailureAnalyzer<StorageException> {

    @Override
    protected @Nullable FailureAnalysis analyze(Throwable failure, StorageException cause) {
        if (cause instanceof DatabaseLockedException) {
            return analysis(cause, """
                    One process at a time owns a Larch directory. Stop the other one, or give this application its own \
                    directory with larch.path. The lock ends with its process, so there is no file to delete.""");
        }
        if (cause instanceof EncryptionKeyException) {
            return analysis(cause, """
                    Set larch.encryption.key or larch.encryption.key-file to the database's key, or neither for a plain \
                    database. To change the key, also set larch.encryption.previous-key to the old one.""");
        }
        if (cause instanceof ReplicaUnavailableException) {
            return analysis(cause, """
                    Check the settings under larch.replica, and that the store is up and lets this application list, read, \
                    write and delete. Larch does not start without a look at the replica, which may hold newer data.""");
        }
        if (cause instanceof ReplicaConflictException) {
            return analysis(cause, """
                    One database at a time writes a replica. Decide which data is to go on: an empty larch.path is restored \
                    from the replica, and a new larch.replica.url is filled from the directory.""");
        }
        if (cause instanceof UnsupportedFormatException) {
            return analysis(cause, """
                    A newer version of Larch wrote this database. Upgrade larch-spring-boot-starter to that version, or \
                    point larch.path at a backup from before the upgrade.""");
        }
        if (cause instanceof DamagedDatabaseException) {
            return analysis(cause, """
                    Copy the directory as it is, and check the disk. Then point larch.path at a copy of the newest backup. \
                    Without a backup, the salvage command of larch-cli.jar copies what is readable into a new directory \
                    and lists what was lost.""");
        }
        if (cause instanceof DiskFullException) {
            return analysis(cause, "Free some room on the disk that holds the database.");
        }
        if (cause.getCause() instanceof FileSystemException) {
            return analysis(cause, """
                    Set larch.path to a directory that is new, empty or a Larch database, and that the user who runs this \
                    application may read and write. In a container, mount a writable volume there.""");
        }
        return null;
    }

    private static FailureAnalysis analysis(StorageException cause, String action) {
        return new FailureAnalysis(cause.getMessage(), action, cause);
    }
}
