package dev.larchdb.autoconfigure.backup;

import java.nio.file.Path;
import java.time.Instant;

/**
 * A finished backup.
 *
 * @param directory a database that can be opened as it is
 * @param time when the backup began
 * @param commit the last commit that it holds
 */
public record Backup(Path directory, Instant time, long commit) {}
