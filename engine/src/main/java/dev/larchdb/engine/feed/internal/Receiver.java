package dev.larchdb.engine.feed.internal;

import dev.larchdb.engine.Commit;
import dev.larchdb.engine.Transaction;

/** What a {@link Subscription} gives commits to. All its methods are called on one thread. */
public interface Receiver {

    /** Tells, outside any transaction, whether a commit may be of interest. */
    boolean wants(Commit commit);

    /** Handles a commit, within {@link #transact}. */
    void receive(Commit commit);

    /** Learns, within {@link #transact}, that commits up to this one are gone from the history unhandled. */
    void missed(long resumeAfter);

    /** Runs work in a transaction that has begun, and commits that unless the work throws. */
    void transact(Transaction transaction, Runnable work);
}
