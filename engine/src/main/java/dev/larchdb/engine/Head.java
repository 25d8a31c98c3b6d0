package dev.larchdb.engine;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** The latest version that readers may see. */
final class Head {
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition moved = lock.newCondition();
    private volatile Version version;
    private volatile boolean awaited;
    private long publishedAt = System.nanoTime();
    private boolean closed;

    Head(Version version) {
        this.version = version;
    }

    Version get() {
        return version;
    }

    /** Returns the nanoseconds since the version that was last read from here, or a later one, was published. */
    long age() {
        return System.nanoTime() - publishedAt;
    }

    void publish(Version next) {
        publishedAt = System.nanoTime();
        version = next;
        if (awaited) {
            wake(false);
        }
    }

    /** Waits until the head is past a commit, the time is up, the thread is interrupted or the database closes. */
    void awaitAfter(long commit, long nanos) {
        lock.lock();
        try {
            long left = nanos;
            for (awaited = true; version.number() <= commit && left > 0 && !closed; awaited = true) {
                left = moved.awaitNanos(left);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            lock.unlock();
        }
    }

    void close() {
        wake(true);
    }

    private void wake(boolean forGood) {
        lock.lock();
        try {
            closed |= forGood;
            awaited = false;
            moved.signalAll();
        } finally {
            lock.unlock();
        }
    }
}
