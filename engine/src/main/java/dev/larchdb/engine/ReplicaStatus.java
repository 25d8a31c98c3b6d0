package dev.larchdb.engine;

import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * How far a replica is behind its database, at one moment.
 *
 * <p>Only Larch implements this interface, and may add methods to it.
 */
public interface ReplicaStatus {
    /** Returns the last commit that the replica has, unless it has been out of reach since the database was opened. */
    OptionalLong commit();

    /** Returns at most how old the first commit is that the replica lacks, and zero if it lacks none. */
    Duration lag();

    /** Returns why the last attempt to write to the replica or to tidy it failed, if it did. */
    Optional<RuntimeException> failure();
}
