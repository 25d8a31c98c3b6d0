package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.storage.Checksum;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs statements, in which <code>{}</code> stands for the table prefix.
 *
 * <p>Each statement is a transaction of its own, so an instance that is paused holds no lock. Each may also run twice
 * without harm, so one that loses its connection is simply sent again, for as long as a lease lasts.
 */
final class Sql {
    private static final long MIN_TIMEOUT_MILLIS = 5000;
    private static final long OPENING_NANOS = TimeUnit.SECONDS.toNanos(30);
    private static final long MIN_CONNECT_NANOS = TimeUnit.SECONDS.toNanos(3);
    private static final long MAX_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
    private static final int TRIES_WHEN_DENIED = 3;

    interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    @SuppressWarnings("ArrayRecordComponent") // Requests are never compared.
    record Request(String statement, Object... arguments) {}

    private interface Work<T> {
        T run(SqlSession session) throws SQLException;
    }

    private record GivenUp(StorageException reason, long at) {}

    private final Connections connections;
    private final Refusals refusals = new Refusals();
    private final String prefix;
    private final long leaseNanos;
    private final Map<String, String> statements = new ConcurrentHashMap<>();
    private volatile @Nullable GivenUp givenUp;
    private volatile long connectNanos;
    private volatile boolean patient;
    private volatile boolean closed;

    Sql(Connector connector, String prefix, Duration lease) {
        // Half a lease for a reply leaves the other half for asking again.
        this.connections = new Connections(connector, (int) Math.max(MIN_TIMEOUT_MILLIS, lease.toMillis() / 2), lease);
        this.prefix = prefix;
        this.leaseNanos = lease.toNanos();
        this.connectNanos = Math.max(OPENING_NANOS, leaseNanos);
    }

    /** Sets whether a failing server is waited for and counts as trouble. At first not, so a wrong address fails fast. */
    void setPatient(boolean patient) {
        this.patient = patient;
        connectNanos = patient ? leaseNanos : 0;
    }

    @Nullable
    StorageException trouble() {
        return refusals.trouble();
    }

    /** Throws if a statement has waited for the server in vain since a time, so that a queue does not do so one by one. */
    void requireNoOutageSince(long nanoTime) {
        GivenUp last = givenUp;
        if (last != null && last.at - nanoTime > 0) {
            throw new StorageException(String.valueOf(last.reason.getMessage()), last.reason);
        }
    }

    /** Tries each refused statement once without keeping its effect, which ends the trouble if all pass. */
    void rehearseRefused() {
        for (Request request : refusals.requests()) {
            try {
                attempt(connections.take(System.nanoTime() + MIN_CONNECT_NANOS), session -> {
                    session.allow(0);
                    session.rehearse(expand(request.statement), request.arguments);
                    return request;
                });
                refusals.notePassed(request);
            } catch (SQLException e) {
                Fault fault = Fault.of(e);
                if (fault == Fault.VALUES) {
                    refusals.notePassed(request);
                } else {
                    refusals.note(request, fault.explain(place(), e));
                }
            }
        }
    }

    String place() {
        return "the tables " + prefix + "*";
    }

    String place(String row, long key, String table) {
        return row + " " + key + " in the table " + prefix + table;
    }

    static long checksum(long key, byte[] body) {
        return Checksum.at(0, key, body, 0, body.length);
    }

    /** Reads the column {@code body}, and throws unless it matches the column {@code checksum}. */
    byte[] checked(ResultSet row, String kind, long key, String table) throws SQLException {
        byte[] body = row.getBytes("body");
        if (body == null || checksum(key, body) != row.getLong("checksum")) {
            throw new DamagedDatabaseException(place(kind, key, table), "it fails its checksum");
        }
        return body;
    }

    <T> List<T> query(String statement, Row<T> reader, Object... arguments) {
        Request request = new Request(statement, arguments);
        return send(() -> request, reader, unused -> {});
    }

    List<Long> numbers(String statement, Object... arguments) {
        return query(statement, row -> row.getLong(1), arguments);
    }

    void update(String statement, Object... arguments) {
        query(statement, row -> true, arguments);
    }

    /** Sends what {@code requests} gives at each attempt, and tells {@code failed} of each that fails on a connection. */
    <T> List<T> send(Supplier<Request> requests, Row<T> reader, Consumer<Throwable> failed) {
        long start = System.nanoTime();
        // An interrupt would close a virtual thread's socket.
        boolean interrupted = Thread.interrupted();
        try {
            int sent = 0;
            boolean unanswered = false;
            for (long pause = 0; ; pause = Math.min(MAX_PAUSE_NANOS, 2 * pause + 1_000_000)) {
                requireOpen();
                Request request = requests.get();
                SqlSession session = null;
                try {
                    long now = System.nanoTime();
                    session = connections.take(now + Math.max(MIN_CONNECT_NANOS, connectNanos - (now - start)));
                    sent++;
                    // A statement that got no reply may just be slow.
                    int patience = unanswered ? (int) TimeUnit.NANOSECONDS.toMillis(leaseNanos) : 0;
                    List<T> rows = attempt(session, on -> {
                        on.allow(patience);
                        return on.run(expand(request.statement), request.arguments, reader);
                    });
                    refusals.notePassed(request);
                    return rows;
                } catch (SQLException e) {
                    if (session != null) {
                        failed.accept(e);
                    }
                    unanswered |= Fault.of(e) == Fault.SILENT;
                    if (!isWorthRepeating(Fault.of(e), session == null ? 0 : sent, System.nanoTime() - start)) {
                        throw giveUp(request, session != null, e);
                    }
                } catch (RuntimeException | Error e) {
                    if (session != null) {
                        failed.accept(e);
                    }
                    throw e;
                }
                interrupted |= Thread.interrupted();
                LockSupport.parkNanos(pause);
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Judges a failure; {@code attempt} counts those that had a connection from 1, and is 0 for one that had none. */
    private boolean isWorthRepeating(Fault fault, int attempt, long nanos) {
        return switch (fault) {
            case RACE -> nanos < Math.max(OPENING_NANOS, leaseNanos);
            // One silent connection may use up the lease while the server is there for a new one.
            case AWAY, SILENT, NOT_PRIMARY -> patient && (nanos < leaseNanos || attempt == 1);
            case HELD_UP -> patient && nanos < leaseNanos;
            case DENIED -> patient && attempt > 0 && attempt < TRIES_WHEN_DENIED;
            default -> false;
        };
    }

    private <T> T attempt(SqlSession session, Work<T> work) throws SQLException {
        boolean broken = false;
        try {
            return work.run(session);
        } catch (SQLException e) {
            Fault fault = Fault.of(e);
            // A pool sees nothing wrong with a connection to a demoted server, or of a role that has been dropped.
            broken = fault.isOutage() || (fault == Fault.DENIED && patient);
            throw e;
        } catch (Error e) {
            // It may have a reply unread, which its next user would take for its own.
            broken = true;
            throw e;
        } finally {
            connections.giveBack(session, broken);
        }
    }

    private StorageException giveUp(Request request, boolean sent, SQLException e) {
        Fault fault = Fault.of(e);
        StorageException reason = fault.explain(place(), e);
        if (fault.isOutage() || fault == Fault.HELD_UP) {
            givenUp = new GivenUp(reason, System.nanoTime());
        }
        if (!sent || fault == Fault.AWAY) {
            refusals.noteAway(reason);
        } else if (patient && fault != Fault.VALUES) {
            refusals.note(request, reason);
        }
        return reason;
    }

    String expand(String statement) {
        return statements.computeIfAbsent(statement, unused -> statement.replace("{}", prefix));
    }

    void requireOpen() {
        if (closed) {
            throw new IllegalStateException("The database is closed");
        }
    }

    void close() {
        closed = true;
        connections.close();
    }
}
