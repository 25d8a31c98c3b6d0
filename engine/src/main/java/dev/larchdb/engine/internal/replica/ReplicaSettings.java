package dev.larchdb.engine.internal.replica;

import dev.larchdb.engine.internal.objects.StoreAddress;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Where a replica lies, and how it is kept.
 *
 * @param patience how long the store may be silent before a request, or closing, gives up
 * @param heldBytes how much log is kept for the replica's sake while it is behind
 * @param baseSpacing the least bytes of log from one base to the next
 */
public record ReplicaSettings(
        StoreAddress address,
        StoreAddress.Access access,
        Duration retention,
        Duration interval,
        Duration patience,
        long heldBytes,
        long baseSpacing) {
    /** Returns the milliseconds in whose steps retention works: an object may outlive it by so many. */
    long stepMillis() {
        return Math.max(1, Math.min(TimeUnit.DAYS.toMillis(1), retentionMillis() / 4));
    }

    long retentionMillis() {
        return TimeUnit.MILLISECONDS.convert(retention);
    }
}
