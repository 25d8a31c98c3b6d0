package dev.larchdb.engine.internal.commit;

import dev.larchdb.engine.internal.storage.LogRecord;

/** What commits need to know of the other instances that append to the same log, if there are any. */
public interface Peers {
    /** Takes in the commits that made storage refuse an append. The commit lock must be held. */
    void catchUp();

    /** Tells whether the head follows the log by itself, so that nothing a failed append has left stays unseen. */
    boolean followsLog();

    /** Tells, once for each group, whether it should {@linkplain #awaitChance wait} even before its first attempt. */
    default boolean expectsToLose() {
        return false;
    }

    /**
     * Waits until an append that lost to another instance may succeed, and takes in the commits so far. It is for those
     * who {@linkplain #followsLog follow the log}, and the commit lock must be free.
     */
    default void awaitChance(boolean firstLoss) {}

    /** Returns how long a group may wait for more commits, if that saves an append. */
    default long lingerNanos() {
        return 0;
    }

    /** Notes that so many threads are likely to begin a transaction in a moment, which can then share a look at the log. */
    default void expectTransactions(int count) {}

    /** Keeps other instances from appending, for a moment or until this one has, and takes in their commits so far. */
    default void holdOffOthers() {}

    /** Lets other instances append again, as this one has nothing more to try. */
    default void withdraw() {}

    /** Keeps the trees of a commit by reference, which is about to be appended. */
    default void hold(LogRecord commit) {}
}
