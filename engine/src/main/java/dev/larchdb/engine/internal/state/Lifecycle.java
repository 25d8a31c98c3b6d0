package dev.larchdb.engine.internal.state;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;

/** Whether a database is closing, and the work that closing waits for. */
public final class Lifecycle {
    private final AtomicInteger underWay = new AtomicInteger();
    private volatile boolean closing;

    public static IllegalStateException closed() {
        return new IllegalStateException("The database is closed.");
    }

    /** Runs work that closing waits for. */
    public <T> T call(Supplier<T> work) {
        underWay.incrementAndGet();
        try {
            if (closing) {
                throw closed();
            }
            return work.get();
        } finally {
            underWay.decrementAndGet();
        }
    }

    public void run(Runnable work) {
        call(() -> {
            work.run();
            return Boolean.TRUE;
        });
    }

    public boolean isClosing() {
        return closing;
    }

    /** Refuses new work. */
    public void beginClosing() {
        closing = true;
    }

    /** Waits for the work under way, and tells whether it took an interrupt from the thread to do so. */
    public boolean awaitWork() {
        boolean interrupted = false;
        while (underWay.get() > 0) {
            interrupted |= Thread.interrupted();
            LockSupport.parkNanos(200_000);
        }
        return interrupted;
    }
}
