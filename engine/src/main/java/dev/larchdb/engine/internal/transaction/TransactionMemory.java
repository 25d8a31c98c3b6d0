package dev.larchdb.engine.internal.transaction;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/**
 * The heap that all transactions together may take: back-pressure for large ones.
 *
 * <p>Past the budget the largest goes on, so one always ends, and the others wait for that. One that would wait in vain, as
 * the rest stand still, is told to move its changes to storage. A small transaction is never counted and never waits.
 */
final class TransactionMemory {
    private static final long STANDSTILL_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long MAX_WAIT_NANOS = TimeUnit.SECONDS.toNanos(30);
    private static final long POLL_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    private final long budget;
    private final long step;
    private final Set<Share> large = ConcurrentHashMap.newKeySet();
    private final AtomicLong total = new AtomicLong();

    TransactionMemory(long budget) {
        this.budget = budget;
        this.step = Math.max(64 << 10, budget / 256);
    }

    /** Returns the weight up to which a transaction needs no share. */
    long allowance() {
        return step;
    }

    Share newShare() {
        Share share = new Share();
        large.add(share);
        return share;
    }

    /** What one transaction holds. Only its own thread changes it. */
    final class Share {
        private final Thread thread = Thread.currentThread();
        private volatile long bytes;
        private volatile boolean committing;

        /** Notes the transaction's weight, and returns that at which to do so again. */
        long weigh(long weight) {
            total.addAndGet(weight - bytes);
            bytes = weight;
            return weight + step;
        }

        boolean mayGrow() {
            return total.get() <= budget || large.stream().noneMatch(other -> other.bytes > bytes);
        }

        /** Waits while others are on their way to making room, and tells whether the transaction may grow. */
        boolean awaitRoom() {
            long start = System.nanoTime();
            long moved = start;
            for (long seen = total.get(); !mayGrow(); LockSupport.parkNanos(this, POLL_NANOS)) {
                long now = System.nanoTime();
                if (seen != total.get() || large.stream().anyMatch(other -> other.committing)) {
                    seen = total.get();
                    moved = now;
                }
                if (now - moved > STANDSTILL_NANOS
                        || now - start > MAX_WAIT_NANOS
                        || Thread.currentThread().isInterrupted()
                        || large.stream().allMatch(other -> other.thread == thread)) {
                    return false;
                }
            }
            return true;
        }

        void beginCommit() {
            committing = true;
        }

        void release() {
            weigh(0);
            large.remove(this);
        }
    }
}
