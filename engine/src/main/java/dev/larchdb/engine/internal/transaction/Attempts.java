package dev.larchdb.engine.internal.transaction;

import dev.larchdb.engine.internal.lock.LockOwner;
import dev.larchdb.engine.internal.lock.LockTable;

/** One piece of work that runs again after a conflict. It keeps its locks from one attempt to the next, so it cannot starve. */
public final class Attempts implements AutoCloseable {
    private static final int LOSSES_BEFORE_PRIORITY = 3;
    private static final int MAX_LOSSES = 64;

    final LockOwner owner = new LockOwner();
    private final LockTable locks;
    private final Priority priority;
    private int losses;
    private long attemptStart;
    private boolean asked;

    Attempts(LockTable locks, Priority priority) {
        this.locks = locks;
        this.priority = priority;
    }

    /** Prepares the next attempt, and tells whether there is any hope for it. */
    public boolean lost() {
        if (++losses >= MAX_LOSSES) {
            return false;
        }
        if (losses >= LOSSES_BEFORE_PRIORITY) {
            boolean had = asked;
            // Set first, since other instances may have been held off even if this fails.
            asked = true;
            asked = priority.take(owner, System.nanoTime() - attemptStart) || had;
        }
        attemptStart = System.nanoTime();
        return true;
    }

    @Override
    public void close() {
        try {
            if (asked) {
                priority.withdraw(owner);
            }
        } finally {
            locks.releaseAll(owner);
        }
    }
}
