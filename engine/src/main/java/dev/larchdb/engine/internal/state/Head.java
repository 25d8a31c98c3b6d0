package dev.larchdb.engine.internal.state;

import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/**
 * The latest state that readers may see, and the latest in the log. The second is ahead only while commits that have handed
 * on their locks wait for a sync.
 */
public final class Head {
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition moved = lock.newCondition();
    private volatile DatabaseState state;
    private volatile DatabaseState logged;
    private volatile boolean awaited;
    private long publishedAt = System.nanoTime();
    private boolean closed;

    public Head(DatabaseState state) {
        this.state = state;
        this.logged = state;
    }

    public DatabaseState get() {
        return state;
    }

    /** Returns the nanoseconds since the state that was last read from here, or a later one, was published. */
    public long age() {
        return System.nanoTime() - publishedAt;
    }

    /** Returns the state that the next commit follows. */
    public DatabaseState logged() {
        return logged;
    }

    /** Moves both states. The commit lock must be held, as for {@link #log}. */
    public void publish(DatabaseState next) {
        logged = next;
        synchronized (this) {
            publishedAt = System.nanoTime();
            state = next;
        }
        wakeIfAwaited();
    }

    /** Notes a state that is in the log, and that readers must not see before it is durable. */
    public void log(DatabaseState next) {
        logged = next;
    }

    /** Lets readers see a state that was logged earlier, unless they see a later one. */
    public void show(DatabaseState durable) {
        synchronized (this) {
            if (durable.number() > state.number()) {
                publishedAt = System.nanoTime();
                state = durable;
            }
        }
        wakeIfAwaited();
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

    private void wakeIfAwaited() {
        if (awaited) {
            wake(false);
        }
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
