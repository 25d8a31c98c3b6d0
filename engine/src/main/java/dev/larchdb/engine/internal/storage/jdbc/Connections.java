package dev.larchdb.engine.internal.storage.jdbc;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTransientConnectionException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The few connections that an instance uses, of which it keeps one for as long as it is open.
 *
 * <p>They are fetched on a thread of their own. So none belongs to a transaction that is bound to the caller's thread, an
 * interrupt does not end the wait, and when the application has drained its pool, callers share the one that is kept.
 */
final class Connections {
    private static final int MAX_OPEN = 4;
    private static final long SPARE_NANOS = TimeUnit.SECONDS.toNanos(2);

    /** A connection in auto-commit mode, and the settings that it came with. */
    static final class Held {
        final Connection connection;
        long uses;
        private final boolean autoCommit;
        private final int timeout;
        private long idleSince;

        private Held(Connection connection, int timeoutMillis) throws SQLException {
            this.connection = connection;
            autoCommit = connection.getAutoCommit();
            timeout = connection.getNetworkTimeout();
            connection.setAutoCommit(true);
            connection.setNetworkTimeout(Runnable::run, timeoutMillis);
        }

        /** Ends a connection that may have a reply unread, which its next user would take for its own. */
        void abort() {
            try {
                connection.abort(Runnable::run);
            } catch (SQLException e) {
                // Closing it is all that is left to do.
            }
        }

        private void close() {
            try (connection) {
                connection.setNetworkTimeout(Runnable::run, timeout);
                connection.setAutoCommit(autoCommit);
            } catch (SQLException e) {
                // It is broken, and nothing on it is unfinished.
            }
        }
    }

    private final Connector connector;
    private final int timeoutMillis;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();
    private final ArrayDeque<Held> idle = new ArrayDeque<>();
    private int open;
    private boolean connecting;
    private boolean closed;
    private @Nullable SQLException failure;
    private long failures;

    Connections(Connector connector, int timeoutMillis) {
        this.connector = connector;
        this.timeoutMillis = timeoutMillis;
    }

    Held take(long deadline) throws SQLException {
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
                if (!connecting && open < MAX_OPEN && failures == failuresBefore) {
                    Thread thread = new Thread(this::connect, "larch-connect");
                    thread.setDaemon(true);
                    thread.start();
                    connecting = true;
                }
                try {
                    if (changed.awaitNanos(deadline - System.nanoTime()) <= 0 && idle.isEmpty()) {
                        throw new SQLTransientConnectionException("No connection could be had in time");
                    }
                } catch (InterruptedException e) {
                    interrupted = true;
                }
            }
            return idle.pop();
        } finally {
            lock.unlock();
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    void giveBack(Held held, boolean broken) {
        List<Held> unwanted = new ArrayList<>(0);
        lock.lock();
        try {
            held.idleSince = System.nanoTime();
            idle.push(held);
            // What broke one connection has most likely broken all.
            while (!idle.isEmpty() && (broken || closed || held.idleSince - idle.getLast().idleSince > SPARE_NANOS)) {
                unwanted.add(idle.removeLast());
                open--;
            }
            changed.signalAll();
        } finally {
            lock.unlock();
        }
        unwanted.forEach(Held::close);
    }

    void close() {
        Held last;
        lock.lock();
        try {
            closed = true;
            last = idle.poll();
            changed.signalAll();
        } finally {
            lock.unlock();
        }
        if (last != null) {
            giveBack(last, true);
        }
    }

    private void connect() {
        Held held = null;
        SQLException failed = null;
        try {
            Connection connection = connector.connect();
            try {
                held = new Held(connection, timeoutMillis);
            } finally {
                if (held == null) {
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
            connecting = false;
            failure = failed;
            if (held == null) {
                failures++;
            } else {
                open++;
            }
            changed.signalAll();
        } finally {
            lock.unlock();
        }
        if (held != null) {
            giveBack(held, false);
        }
    }
}
