package dev.larchdb.engine.internal.lock;

import java.util.ArrayList;
import java.util.List;

/** One transaction, or one piece of work through all its attempts, as the lock table knows it. */
public final class LockOwner {
    // Both are guarded by the table's mutex, and changed only while the owner's thread is in the table.
    final List<LockTable.Entry> held = new ArrayList<>(0);
    Thread thread = Thread.currentThread();

    private volatile boolean firm;

    /**
     * Tells whether the owner has asked for a lock itself. Others then fail if they cannot wait for its locks. Locks that
     * Larch took unasked never fail anybody.
     */
    public boolean isFirm() {
        return firm;
    }

    public void makeFirm() {
        firm = true;
    }

    /** Counts the locks, for the owner's own thread. */
    public int count() {
        return held.size();
    }
}
