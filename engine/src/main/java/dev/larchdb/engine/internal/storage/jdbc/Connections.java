package dev.larchdb.engine.internal.storage.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The few connections that an instance uses, of which it always keeps one.
 *
 * <p>They are fetched on a thread of their own. So none belongs to a transaction that is bound to the caller's thread, an
 * interrupt does not end the wait, and when the application has drained its pool, callers share the one that is kept.
 * That one goes back too when it has aged and another has come, so that a pool can retire it.
 */
final class Connections {
    private static final int MAX_OPEN = 4;
    private static final long SPARE_NANOS = TimeUnit.SECONDS.toNanos(2);

    private final Connector connector;
    private final int timeoutMillis;
    private final long lifetimeNanos;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final ArrayDeque<SqlSession> idle = new ArrayDeque<>();
    private int open;

    /** How many attempts to connect have begun since one last ended, and when the last began. */
    private int unanswered;

    private long askedAt = System.nanoTime();
    private boolean closed;
    private @Nullable SQLException failure;
    private long failures;

    Connections(Connector connector, int timeoutMillis, Duration lifetime) {
        this.lifetimeNanos = Math.max(SPARE_NANOS / 2, lifetime.toNanos());
        this.connector = connector;
        this.timeoutMillis = timeoutMillis;
    }

    SqlSession take(long deadline) throws SQLException {
        boolean interrupted = false;
        lock.lock();
        try {
            long failuresBefore = failures;
            while (idle.isEmpty()) {
                if (closed) {
                    throw new IllegalStateException("The database is closed");
                }
                if (failure != null && failures != failuresBefore && open == 0) {
                    throw failure;
                }
                if (failures == failuresBefore) {
                    askForAnother();
                }
                try {
                    if (changed.awaitNanos(deadline - System.nanoTime()) <= 0 && idle.isEmpty()) {
                        throw new SQLTransientConnectionException("No connection could be had in time");
                    }
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
            SqlSession session = idle.pop();
            long now = System.nanoTime();
            if (now - session.openedAt > lifetimeNanos && now - askedAt > lifetimeNanos) {
                askForAnother();
            }
            return session;
        } finally {
            lock.unlock();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** On a silent network an attempt may never end, so another follows it, after ever longer waits. */
    private void askForAnother() {
        long now = System.nanoTime();
        if (open < MAX_OPEN && now - askedAt >= unanswered * TimeUnit.MILLISECONDS.toNanos(timeoutMillis)) {
            inBackground(this::connect);
            unanswered++;
            askedAt = now;
        }
    }

    static void inBackground(Runnable work) {
        Thread thread = new Thread(work, "larch-connect");
        thread.setDaemon(true);
        thread.start();
    }

    void giveBack(SqlSession session, boolean broken) {
        if (broken) {
            session.abort();
        }
        List<SqlSession> unwanted = new ArrayList<>(0);
        lock.lock();
        try {
            long now = System.nanoTime();
            session.idleSince = now;
            if (open > MAX_OPEN || (open > 1 && now - session.openedAt > lifetimeNanos)) {
                unwanted.add(session);
                open--;
            } else {
                idle.push(session);
            }
            // What broke one connection has most likely broken all.
            while (!idle.isEmpty()
                    && (broken || closed || (open > 1 && now - idle.getLast().idleSince > SPARE_NANOS))) {
                unwanted.add(idle.removeLast());
                open--;
            }
            changed.signalAll();
        } finally {
            lock.unlock();
        }
        unwanted.forEach(each -> each.close(!broken));
    }

    void close() {
        SqlSession last;
        lock.lock();
        try {
            closed = true;
            last = idle.poll();
            changed.signalAll();
        } finally {
            lock.unlock();
        }
        if (last != null) {
            giveBack(last, false);
        }
    }

    private void connect() {
        SqlSession session = null;
        SQLException failed = null;
        try {
            Connection connection = connector.connect();
            try {
                session = new SqlSession(connection, timeoutMillis);
            } finally {
                if (session == null) {
                    connection.close();
                }
            }
        } catch (SQLException e) {
            failed = Passwords.masked(e);
        } catch (RuntimeException | Error e) {
            failed = Passwords.masked(new SQLException(e.getMessage(), e));
        }
        lock.lock();
        try {
            unanswered = 0;
            failure = failed;
            if (session == null) {
                failures++;
            } else {
                open++;
            }
            changed.signalAll();
        } finally {
            lock.unlock();
        }
        if (session != null) {
            giveBack(session, false);
        }
    }
}
