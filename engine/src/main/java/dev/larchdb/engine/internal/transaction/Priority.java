package dev.larchdb.engine.internal.transaction;

import dev.larchdb.engine.internal.commit.Peers;
import dev.larchdb.engine.internal.lock.LockName;
import dev.larchdb.engine.internal.lock.LockOwner;
import dev.larchdb.engine.internal.lock.LockTable;
import java.util.concurrent.TimeUnit;

/**
 * Lets work that keeps losing conflicts have priority: a lock that other threads wait for before they commit.
 *
 * <p>Each attempt with priority has a time limit, which follows the time that the attempt before took. So work that hangs,
 * or that waits for another commit, delays others but cannot stop them.
 */
final class Priority {
    private static final long MIN_NANOS = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long MAX_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final LockTable locks;
    private final Peers peers;
    private volatile long deadline = System.nanoTime();

    Priority(LockTable locks, Peers peers) {
        this.locks = locks;
        this.peers = peers;
    }

    /** Waits for priority, and tells whether the owner has it for its next attempt. */
    boolean take(LockOwner owner, long lastAttemptNanos) {
        if (locks.acquireIfPossible(owner, LockName.PRIORITY, true, MAX_NANOS) != LockTable.Outcome.GRANTED) {
            return false;
        }
        deadline = System.nanoTime() + MIN_NANOS;
        peers.holdOffOthers();
        deadline = System.nanoTime() + Math.max(MIN_NANOS, Math.min(MAX_NANOS, 4 * lastAttemptNanos));
        return true;
    }

    /** Lets other instances append again after work that has had priority, unless the next work here has it already. */
    @SuppressWarnings("ReferenceEquality") // Owners are what they are.
    void withdraw(LockOwner owner) {
        LockOwner holder = locks.holder(LockName.PRIORITY);
        if (holder == null || holder == owner) {
            peers.withdraw();
        }
    }

    /** Waits while another thread's work has priority. */
    @SuppressWarnings("ReferenceEquality") // Owners are what they are.
    void giveWay(LockOwner owner) {
        for (LockOwner holder = locks.isIdle() ? null : locks.holder(LockName.PRIORITY);
                holder != null && holder != owner;
                holder = locks.holder(LockName.PRIORITY)) {
            long left = deadline - System.nanoTime();
            // After a timeout the holder may have begun another attempt.
            if (left <= 0
                    || locks.acquireIfPossible(owner, LockName.PRIORITY, false, left) != LockTable.Outcome.TIMEOUT) {
                locks.release(owner, LockName.PRIORITY);
                return;
            }
        }
    }
}
