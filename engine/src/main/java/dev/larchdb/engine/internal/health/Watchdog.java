package dev.larchdb.engine.internal.health;

import dev.larchdb.engine.error.StorageException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.Lock;
import org.jspecify.annotations.Nullable;

/**
 * Notices a write that the disk does not answer, so that it is reported and those who wait behind it give up.
 *
 * <p>The thread that makes the call cannot be freed. Timing a call allocates nothing.
 */
public final class Watchdog {
    /** More than ever write at once: an append, a flush, a page write, a sync of pages, a sweep and the manifest. */
    private static final int CALLS = 8;

    /** When each call under way began, or 0. */
    private final AtomicLongArray began = new AtomicLongArray(CALLS);

    private volatile long patienceNanos = Long.MAX_VALUE;

    public void setPatience(Duration patience) {
        patienceNanos = patience.toNanos();
    }

    /** Starts to time a call, and returns what to pass to {@link #end}. */
    public int begin() {
        long now = System.nanoTime() | 1;
        int call = 0;
        while (call < CALLS && !began.compareAndSet(call, 0, now)) {
            call++;
        }
        return call;
    }

    public void end(int call) {
        if (call < CALLS) {
            began.set(call, 0);
        }
    }

    /** Returns a trouble if a call has been under way for too long. */
    public @Nullable StorageException stall() {
        for (int call = 0; call < CALLS; call++) {
            long since = began.get(call);
            long waited = since == 0 ? 0 : System.nanoTime() - since;
            if (waited > patienceNanos) {
                return new StorageException("The disk has not answered a write for "
                        + TimeUnit.NANOSECONDS.toSeconds(waited) + " s. Commits that would have to wait for it are"
                        + " refused until it does. Check the disk.");
            }
        }
        return null;
    }

    /** Takes a lock whose holder writes, or throws if that takes a second during a {@link #stall}. Interrupts are kept. */
    public void lock(Lock lock) {
        if (lock.tryLock()) {
            return;
        }
        boolean interrupted = false;
        try {
            while (true) {
                try {
                    if (lock.tryLock(1, TimeUnit.SECONDS)) {
                        return;
                    }
                } catch (InterruptedException e) {
                    interrupted = true;
                }
                StorageException stall = stall();
                if (stall != null) {
                    throw stall;
                }
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
