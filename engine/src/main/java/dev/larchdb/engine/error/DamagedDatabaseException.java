package dev.larchdb.engine.error;

/** Stored bytes are missing, or are not the ones that were written. */
public final class DamagedDatabaseException extends StorageException {
    /**
     * Reports damage.
     *
     * @param place where it lies, such as a file and an offset
     * @param problem what is wrong there
     */
    public DamagedDatabaseException(String place, String problem) {
        super("The database is damaged at " + place + ": " + problem
                + ". Keep a copy of it as it is, and restore a backup.");
    }
}
