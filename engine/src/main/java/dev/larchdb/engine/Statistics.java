package dev.larchdb.engine;

import java.time.Duration;
import java.util.Optional;

/**
 * A database's figures at one moment. Counts and times are since it was opened.
 *
 * <p>Only Larch implements this interface, and may add methods to it.
 */
public interface Statistics {
    /** Returns the number of the latest commit. */
    long latestCommit();

    long commits();

    /** Returns how many commits were refused for a conflict, those that were then retried included. */
    long conflicts();

    /** Returns how often a transaction has waited for a lock or a turn, whether or not it then got it. */
    long lockWaits();

    long lockWaitNanos();

    /** Returns the time that successful commits took, added up, their waits included. */
    long commitNanos();

    /** Returns how often the log was forced to the disk. Concurrent commits share one such sync. */
    long syncs();

    long syncNanos();

    /** Returns how many reads of a leaf found it in memory. Threads that count at once may lose a few. */
    long cacheHits();

    long cacheMisses();

    /** Returns the heap that cached and unwritten pages take. */
    long cacheBytes();

    /** Returns the number of stored keys: raw items, and those of entities, indexes and structures. */
    long keys();

    long logBytes();

    long pageBytes();

    /** Returns the number of open snapshots and transactions. */
    int openSnapshots();

    Duration oldestSnapshotAge();

    /** Returns why writes are refused, if they are, such as a failed sync or a full disk. */
    Optional<RuntimeException> trouble();

    /** Returns how far the replica is behind, if one is being written. */
    Optional<ReplicaStatus> replica();
}
