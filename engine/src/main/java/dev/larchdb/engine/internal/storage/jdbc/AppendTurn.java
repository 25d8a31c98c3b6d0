package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.error.StorageException;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/**
 * An instance's hold on the turn to append, during which the appends of others are refused. It ends with the holder's next
 * append, or else expires. Nothing relies on it but fairness.
 */
public final class AppendTurn {
    private static final int ASKS = 1000;
    private static final long PAUSE_NANOS = 500_000;

    private final Lease lease;
    private volatile boolean held;

    AppendTurn(Lease lease) {
        this.lease = lease;
    }

    public boolean isHeld() {
        return held;
    }

    /** Takes the turn ahead of an append, unless other instances keep it for long. */
    public void await() {
        for (int asks = 0; asks < ASKS && !take(Duration.ZERO); asks++) {
            LockSupport.parkNanos(PAUSE_NANOS);
        }
    }

    /** Takes the turn for at least so long, unless another instance has it. */
    public boolean take(Duration needed) {
        boolean taken = lease.takeTurn(Lease.Task.COMMIT, needed);
        held = taken;
        return taken;
    }

    /** Gives up the turn when there is nothing more to append. */
    public void withdraw() {
        if (held) {
            held = false;
            try {
                lease.endTurn(Lease.Task.COMMIT);
            } catch (StorageException | IllegalStateException e) {
                // The turn expires by itself, and this must not hide what became of the commits.
            }
        }
    }

    /** Notes that an append has ended the turn. */
    void ended() {
        held = false;
    }
}
