package dev.larchdb.engine.internal.state;

import dev.larchdb.engine.internal.health.Watchdog;
import dev.larchdb.engine.internal.log.Checkpoint;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** The checkpoint that storage holds, and the lock under which it is replaced. */
public final class LastCheckpoint {
    private final ReentrantLock lock = new ReentrantLock();
    private final Watchdog watchdog;
    private final AtomicInteger logHolds = new AtomicInteger();
    private volatile Checkpoint published;
    private volatile long renewedAt = System.nanoTime();

    public LastCheckpoint(Checkpoint published, Watchdog watchdog) {
        this.watchdog = watchdog;
        this.published = published;
    }

    public Checkpoint get() {
        return published;
    }

    /** Notes that storage holds another checkpoint. The lock must be held, as for {@link #renew}. */
    public void set(Checkpoint checkpoint) {
        published = checkpoint;
    }

    /** Lets the age start again, and returns the {@link System#nanoTime} at which it last did. */
    public long renew() {
        long previous = renewedAt;
        renewedAt = System.nanoTime();
        return previous;
    }

    public Duration age() {
        return Duration.ofNanos(System.nanoTime() - renewedAt);
    }

    public <T> T exclusively(Supplier<T> work) {
        watchdog.lock(lock);
        try {
            return work.get();
        } finally {
            lock.unlock();
        }
    }

    /** Runs work while the log is not pruned. */
    public <T> T holdingLog(Supplier<T> work) {
        logHolds.incrementAndGet();
        try {
            return work.get();
        } finally {
            logHolds.decrementAndGet();
        }
    }

    public boolean isLogHeld() {
        return logHolds.get() > 0;
    }
}
