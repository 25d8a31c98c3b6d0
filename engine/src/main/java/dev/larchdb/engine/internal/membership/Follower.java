package dev.larchdb.engine.internal.membership;

import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.health.Alarm;
import dev.larchdb.engine.internal.health.Troubles;
import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.state.CommitLock;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.Head;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.storage.jdbc.CommitTable;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the head up with the commits of other instances.
 *
 * <p>An answer from the log covers all that was acknowledged before the question was sent. So threads that wait together
 * share the next question, and never the one that was under way when they came.
 */
final class Follower {
    private final TreeStore store;
    private final Head head;
    private final RetainedHistory history;
    private final CommitLock commitLock;
    private final CommitTable log;
    private final Alarm stuck;
    /** Fair, so that those whom an answer has served pass before the next question. */
    private final ReentrantLock asking = new ReentrantLock(true);

    private volatile long freshAsOf = System.nanoTime();
    private @Nullable StorageException failure;
    private long failedAt;

    Follower(
            TreeStore store,
            Head head,
            RetainedHistory history,
            CommitLock commitLock,
            Troubles troubles,
            CommitTable log) {
        this.store = store;
        this.head = head;
        this.history = history;
        this.commitLock = commitLock;
        this.log = log;
        this.stuck = troubles.alarm("Transactions are refused until the shared log can be followed.");
    }

    /** Returns when the head has all commits that were acknowledged more than the given time ago. */
    void refresh(long stalenessNanos) {
        long now = System.nanoTime();
        if (now - freshAsOf < stalenessNanos) {
            return;
        }
        asking.lock();
        try {
            if (now - freshAsOf < stalenessNanos) {
                return;
            }
            if (failure != null && failedAt - now > 0) {
                // Otherwise each thread in the queue would wait out the outage in its turn.
                throw new StorageException(String.valueOf(failure.getMessage()), failure);
            }
            ask();
        } finally {
            asking.unlock();
        }
    }

    private void ask() {
        try {
            CommitTable.News news;
            long asked;
            do {
                asked = System.nanoTime();
                long instance = log.headLease();
                news = news(instance);
                CommitTable.News answer = news;
                if (!news.commits().isEmpty()) {
                    // An answer from before the instance joined again may hold commits that the server has lost.
                    commitLock.exclusively(() -> instance == log.headLease() ? apply(answer) : head.get());
                }
            } while (news.more());
            freshAsOf = asked;
            stuck.clear();
        } catch (StorageException e) {
            failure = e;
            failedAt = System.nanoTime();
            stuck.raise(e);
            throw e;
        }
    }

    /** Notes that the head has been rebuilt up to the end of the log. */
    void caughtUp() {
        stuck.clear();
    }

    /** Takes in all that the log has, and tells whether there was anything. The commit lock must be held. */
    boolean catchUp() {
        long before = head.get().number();
        CommitTable.News news;
        do {
            news = news(log.headLease());
            apply(news);
        } while (news.more());
        return head.get().number() > before;
    }

    private CommitTable.News news(long instance) {
        return log.after(instance, () -> head.get().number());
    }

    private DatabaseState apply(CommitTable.News news) {
        DatabaseState start = head.get();
        SharedReplay replay = new SharedReplay(store, start);
        replay.take(news.commits());
        if (replay.number() > start.number()) {
            replay.noteAnchors(history);
            head.publish(replay.state());
            store.cache().addUnwritten(replay.newlyUnwritten());
        }
        return head.get();
    }
}
