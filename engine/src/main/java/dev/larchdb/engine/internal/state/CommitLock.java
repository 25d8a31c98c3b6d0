package dev.larchdb.engine.internal.state;

import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;

/** Held by whoever moves the head, or needs it to stand still. */
public final class CommitLock {
    private final ReentrantLock lock = new ReentrantLock();
    private volatile Runnable handOver = () -> {};

    /** Sets what wakes those who do not queue for the lock but {@linkplain #tryLock try} it, each time it is free. */
    public void whenFree(Runnable wake) {
        handOver = wake;
    }

    public boolean tryLock() {
        return lock.tryLock();
    }

    /** Waits for the lock, also when there is no heap to queue for it. */
    public void regain() {
        try {
            lock.lock();
        } catch (OutOfMemoryError e) {
            while (!lock.tryLock()) {
                LockSupport.parkNanos(1_000_000);
            }
        }
    }

    public void unlock() {
        lock.unlock();
        handOver.run();
    }

    /** Runs work while no commit is half done. */
    public <T> T exclusively(Supplier<T> work) {
        lock.lock();
        try {
            return work.get();
        } finally {
            unlock();
        }
    }
}
