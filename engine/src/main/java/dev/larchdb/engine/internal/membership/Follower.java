package dev.larchdb.engine.internal.membership;

import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.health.Alarm;
import dev.larchdb.engine.internal.health.Troubles;
import dev.larchdb.engine.internal.history.RetainedHistory;
import dev.larchdb.engine.internal.state.CommitLock;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.state.Head;
import dev.larchdb.engine.internal.state.TreeStore;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.jdbc.CommitTable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Condition;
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

    private final Condition answered = asking.newCondition();
    private final AtomicInteger expected = new AtomicInteger();
    private volatile long expectedUntil = System.nanoTime();
    private final AtomicLong freshAsOf = new AtomicLong(System.nanoTime());
    private final AtomicLong appendsSeen = new AtomicLong();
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
        if (now - freshAsOf.get() < stalenessNanos) {
            return;
        }
        asking.lock();
        try {
            awaitCompany(now);
            if (now - freshAsOf.get() < stalenessNanos) {
                return;
            }
            if (failure != null && failedAt - now > 0) {
                // Otherwise each thread in the queue would wait out the outage in its turn.
                throw new StorageException(String.valueOf(failure.getMessage()), failure);
            }
            ask();
        } finally {
            answered.signalAll();
            asking.unlock();
        }
    }

    /** Has the next question wait a moment for so many threads, of which the first would otherwise ask alone. */
    void expect(int threads, long nanos) {
        expectedUntil = System.nanoTime() + nanos;
        expected.set(threads);
    }

    /** The last of those who are expected asks for all, or whoever finds the time up. */
    @SuppressWarnings("WaitNotInLoop") // One who wakes early just asks early.
    private void awaitCompany(long arrived) {
        long left = expectedUntil - System.nanoTime();
        if (left > 0 && arrived - freshAsOf.get() >= 0 && expected.decrementAndGet() > 0) {
            try {
                answered.awaitNanos(left);
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private void ask() {
        try {
            catchUp();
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

    /** Takes in all that the log has, without waiting for a question that is under way. */
    void catchUp() {
        CommitTable.News news;
        long asked;
        do {
            asked = System.nanoTime();
            long instance = log.headLease();
            news = log.after(instance, () -> head.get().number());
            CommitTable.News answer = news;
            if (!news.commits().isEmpty()) {
                // An answer from before the instance joined again may hold commits that the server has lost.
                commitLock.exclusively(() -> instance == log.headLease() ? apply(answer) : head.get());
            }
        } while (news.more());
        freshAsOf.accumulateAndGet(asked, (known, now) -> now - known > 0 ? now : known);
    }

    /** Counts the appends that were taken in. The commits of one have the same token. */
    long appendsSeen() {
        return appendsSeen.get();
    }

    private DatabaseState apply(CommitTable.News news) {
        DatabaseState start = head.get();
        SharedReplay replay = new SharedReplay(store, start);
        replay.take(news.commits());
        if (replay.number() > start.number()) {
            appendsSeen.addAndGet(news.commits().stream()
                    .filter(commit -> commit.number() > start.number())
                    .mapToLong(LogRecord::token)
                    .distinct()
                    .count());
            replay.noteAnchors(history);
            head.publish(replay.state());
            store.cache().addUnwritten(replay.newlyUnwritten());
        }
        return head.get();
    }
}
