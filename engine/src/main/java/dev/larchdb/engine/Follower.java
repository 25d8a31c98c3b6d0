package dev.larchdb.engine;

import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.storage.jdbc.CommitTable;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the head up with the commits of other instances.
 *
 * <p>An answer from the log covers all that was acknowledged before the question was sent. So threads that wait together
 * share the next question, and never the one that was under way when they came.
 */
final class Follower {
    private final Engine engine;
    private final CommitTable log;
    private final LongSupplier instance;
    /** Fair, so that those whom an answer has served pass before the next question. */
    private final ReentrantLock asking = new ReentrantLock(true);

    private volatile long freshAsOf = System.nanoTime();
    private @Nullable StorageException failure;
    private long failedAt;

    /** Follows a log; {@code instance} gives the lease under which the head was built. */
    Follower(Engine engine, CommitTable log, LongSupplier instance) {
        this.engine = engine;
        this.log = log;
        this.instance = instance;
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
                news = news();
                CommitTable.News answer = news;
                if (!news.commits().isEmpty()) {
                    engine.committer.exclusively(() -> apply(answer));
                }
            } while (news.more());
            freshAsOf = asked;
        } catch (StorageException e) {
            failure = e;
            failedAt = System.nanoTime();
            throw e;
        }
    }

    /** Takes in all that the log has, and tells whether there was anything. The committer's lock must be held. */
    boolean catchUp() {
        long before = engine.head.get().number();
        CommitTable.News news;
        do {
            news = news();
            apply(news);
        } while (news.more());
        return engine.head.get().number() > before;
    }

    private CommitTable.News news() {
        return log.after(instance.getAsLong(), () -> engine.head.get().number());
    }

    private Version apply(CommitTable.News news) {
        Version head = engine.head.get();
        Advance advance = new Advance(engine, head);
        advance.take(news.commits());
        if (advance.number() > head.number()) {
            advance.noteAnchors();
            engine.head.publish(advance.version());
            engine.cache.addUnwritten(advance.newlyUnwritten());
        }
        return engine.head.get();
    }
}
