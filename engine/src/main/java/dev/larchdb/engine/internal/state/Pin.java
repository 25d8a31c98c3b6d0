package dev.larchdb.engine.internal.state;

import dev.larchdb.engine.internal.space.ReadLimitException;
import dev.larchdb.engine.internal.spill.QueryMemory;
import dev.larchdb.engine.internal.tree.Tree;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Keeps compaction from freeing the pages of one state, and of the trees made from it, until it is closed. */
public final class Pin implements AutoCloseable, QueryMemory.Owner {
    final Thread opener = Thread.currentThread();
    public volatile DatabaseState state;

    /** The further trees whose written pages are needed. It is set before those pages are written. */
    public volatile List<Tree> staged = List.of();

    int slot;
    long keysRead;
    long readLimit = Long.MAX_VALUE;
    boolean reported;

    private final Pins pins;
    private final long opened = System.nanoTime();
    private volatile boolean closed;
    private volatile @Nullable Supplier<RuntimeException> revoked;
    private volatile @Nullable Runnable whenEnded;

    Pin(Pins pins, DatabaseState state) {
        this.pins = pins;
        this.state = state;
    }

    public Duration age() {
        return Duration.ofNanos(System.nanoTime() - opened);
    }

    void countReads(int keys) {
        keysRead += keys;
        if (keysRead > readLimit) {
            throw new ReadLimitException();
        }
    }

    public boolean isOpen() {
        return !closed;
    }

    public void requireOpen() {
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

    public boolean wasOpenedBy(long nanoTime) {
        return opened - nanoTime <= 0;
    }

    /** Closes the pin from outside, with the error that its user is to get. */
    public void revoke(Supplier<RuntimeException> reason) {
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
