package dev.larchdb.engine.internal.lock;

import java.util.function.BooleanSupplier;

/**
 * Keeps the next in line for a lock awake for a moment, since waking a thread takes longer than a short transaction does.
 *
 * <p>It yields and does not spin, because it often shares a core with the lock's holder. Where other threads keep the cores
 * busy, a yield costs a whole time slice and a woken thread is served sooner. So a long yield ends all vigils for a while,
 * and for twice as long each time that the next one follows at once.
 */
final class Vigil {
    private static final long LENGTH_NANOS = 100_000;
    private static final long LONG_YIELD_NANOS = 1_000_000;
    private static final long LONGEST_PAUSE_NANOS = 1_000_000_000;

    /** A long yield that comes later than this after a pause has a cause of its own, such as a collection of garbage. */
    private static final long AT_ONCE_NANOS = 5_000_000;

    private volatile long resumes = System.nanoTime();
    private volatile long pause = LONG_YIELD_NANOS;

    boolean isWorthwhile() {
        return System.nanoTime() - resumes >= 0;
    }

    @SuppressWarnings({"ThreadPriorityCheck", "NonAtomicVolatileUpdate"}) // Only speed depends on either.
    void keep(BooleanSupplier over) {
        long start = System.nanoTime();
        for (long last = start; !over.getAsBoolean() && last - start < LENGTH_NANOS; ) {
            Thread.yield();
            long now = System.nanoTime();
            if (now - last > LONG_YIELD_NANOS) {
                pause = last - resumes < AT_ONCE_NANOS ? Math.min(LONGEST_PAUSE_NANOS, 2 * pause) : LONG_YIELD_NANOS;
                resumes = now + pause;
            }
            last = now;
        }
    }
}
