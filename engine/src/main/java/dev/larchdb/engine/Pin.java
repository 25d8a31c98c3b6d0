package dev.larchdb.engine;

import dev.larchdb.engine.internal.space.ReadLimitException;
import dev.larchdb.engine.internal.spill.QueryMemory;
import dev.larchdb.engine.internal.tree.Tree;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps compaction from freeing the pages of one version, and of the trees made from it, until it is closed. */
final class Pin implements AutoCloseable, QueryMemory.Owner {
    final Thread opener = Thread.currentThread();
    volatile Version version;

    /** The further trees whose written pages are needed. It is set before those pages are written. */
    volatile List<Tree> staged = List.of();

    int slot;
    long keysRead;
    long readLimit = Long.MAX_VALUE;
    boolean reported;

    private final Pins pins;
    private final long opened = System.nanoTime();
    private volatile boolean closed;
    private volatile @Nullable Supplier<RuntimeException> revoked;
    private volatile @Nullable Runnable whenEnded;

    Pin(Pins pins, Version version) {
        this.pins = pins;
        this.version = version;
    }

    Duration age() {
        return Duration.ofNanos(System.nanoTime() - opened);
    }

    void countReads(int keys) {
        keysRead += keys;
        if (keysRead > readLimit) {
            throw new ReadLimitException();
        }
    }

    boolean isOpen() {
        return !closed;
    }

    void requireOpen() {
        if (closed) {
            throw ended();
        }
    }

    private RuntimeException ended() {
        Supplier<RuntimeException> reason = revoked;
        return reason != null
                ? reason.get()
                : new IllegalStateException("This snapshot or transaction has ended, or its database is closed.");
    }

    boolean wasOpenedBy(long nanoTime) {
        return opened - nanoTime <= 0;
    }

    /** Closes the pin from outside, with the error that its user is to get. */
    void revoke(Supplier<RuntimeException> reason) {
        revoked = reason;
        close();
    }

    @Override
    public void whenEnded(Runnable action) {
        whenEnded = action;
        if (closed) {
            action.run();
        }
    }

    @Override
    public void close() {
        if (!closed) {
            closed = true;
            pins.remove(this);
            Runnable action = whenEnded;
            if (action != null) {
                action.run();
            }
        }
    }
}
