package dev.larchdb.engine.internal.state;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** The latest state that readers may see. */
public final class Head {
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition moved = lock.newCondition();
    private volatile DatabaseState state;
    private volatile boolean awaited;
    private long publishedAt = System.nanoTime();
    private boolean closed;

    public Head(DatabaseState state) {
        this.state = state;
    }

    public DatabaseState get() {
        return state;
    }

    /** Returns the nanoseconds since the state that was last read from here, or a later one, was published. */
    public long age() {
        return System.nanoTime() - publishedAt;
    }

    public void publish(DatabaseState next) {
        publishedAt = System.nanoTime();
        state = next;
        if (awaited) {
            wake(false);
        }
    }

    /** Waits until the head is past a commit, the time is up, the thread is interrupted or the database closes. */
    public void awaitAfter(long commit, long nanos) {
        lock.lock();
        try {
            long left = nanos;
            for (awaited = true; state.number() <= commit && left > 0 && !closed; awaited = true) {
                left = moved.awaitNanos(left);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            lock.unlock();
        }
    }

    public void close() {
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
