package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.storage.Checksum;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLRecoverableException;
import java.sql.SQLTransientException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Runs statements, in which <code>{}</code> stands for the table prefix.
 *
 * <p>Each statement is a transaction of its own, so an instance that is paused holds no lock. Each may also run twice
 * without harm, so one that loses its connection is simply sent again, for as long as a lease lasts.
 */
final class Sql {
    private static final long MIN_TIMEOUT_MILLIS = 30_000;
    private static final long MAX_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(200);
    private static final int USES_OF_A_PLAN = 256;
    private static final String COMPLETION_UNKNOWN = "40003";

    interface Work<T> {
        T run(Connection connection) throws SQLException;
    }

    interface Row<T> {
        T read(ResultSet row) throws SQLException;
    }

    private final Connections connections;
    private final String prefix;
    private final long timeoutNanos;
    private final Map<String, String> statements = new ConcurrentHashMap<>();
    private volatile long patienceNanos;
    private volatile @Nullable StorageException trouble;
    private volatile boolean canDiscardPlans = true;
    private volatile boolean closed;

    Sql(Connector connector, String prefix, Duration lease) {
        int timeout = (int) Math.max(MIN_TIMEOUT_MILLIS, lease.toMillis());
        this.connections = new Connections(connector, timeout);
        this.prefix = prefix;
        this.timeoutNanos = TimeUnit.MILLISECONDS.toNanos(timeout);
    }

    /** Sets how long a server that cannot be reached is tried again. At first it is not, so a wrong address fails fast. */
    void bePatientFor(Duration time) {
        patienceNanos = time.toNanos();
    }

    @Nullable
    StorageException trouble() {
        return trouble;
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
        return call(connection -> query(connection, statement, reader, arguments));
    }

    List<Long> numbers(String statement, Object... arguments) {
        return query(statement, row -> row.getLong(1), arguments);
    }

    int update(String statement, Object... arguments) {
        return call(connection -> {
            try (PreparedStatement prepared = connection.prepareStatement(expand(statement))) {
                bind(prepared, arguments);
                return prepared.executeUpdate();
            }
        });
    }

    <T> List<T> query(Connection connection, String statement, Row<T> reader, Object... arguments) throws SQLException {
        try (PreparedStatement prepared = connection.prepareStatement(expand(statement))) {
            bind(prepared, arguments);
            try (ResultSet rows = prepared.executeQuery()) {
                List<T> results = new ArrayList<>();
                while (rows.next()) {
                    results.add(reader.read(rows));
                }
                return results;
            }
        }
    }

    <T> T call(Work<T> work) {
        long start = System.nanoTime();
        boolean sent = false;
        // An interrupt would close a virtual thread's socket.
        boolean interrupted = Thread.interrupted();
        try {
            for (long pause = 0; ; pause = Math.min(MAX_PAUSE_NANOS, 2 * pause + 1_000_000)) {
                requireOpen();
                Connections.Held held = null;
                try {
                    held = connections.take(start + timeoutNanos);
                    return attempt(work, held);
                } catch (SQLException e) {
                    if (held != null && !sent) {
                        // A connection that goes silent takes a whole lease to fail, and the server may well be there.
                        start = System.nanoTime();
                        sent = true;
                    }
                    long patience = isRace(e) ? timeoutNanos : isOutage(e) ? patienceNanos : 0;
                    if (System.nanoTime() - start >= patience) {
                        throw translate(e);
                    }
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

    private <T> T attempt(Work<T> work, Connections.Held held) throws SQLException {
        boolean broken = false;
        try {
            if (++held.uses % USES_OF_A_PLAN == 0 && canDiscardPlans) {
                discardPlans(held.connection);
            }
            T result = work.run(held.connection);
            if (trouble != null) {
                trouble = null;
            }
            return result;
        } catch (SQLException e) {
            broken = isOutage(e);
            throw e;
        } catch (Error e) {
            broken = true;
            held.abort();
            throw e;
        } finally {
            connections.giveBack(held, broken);
        }
    }

    /**
     * PostgreSQL plans to scan a table that is small, and keeps that plan however the table grows, until it is next
     * analysed. A new plan goes by the table's present size.
     */
    private void discardPlans(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("DISCARD PLANS");
        } catch (SQLException e) {
            if (isOutage(e)) {
                throw e;
            }
            canDiscardPlans = false;
        }
    }

    static String stateOf(@Nullable Throwable failure) {
        return failure instanceof SQLException e && e.getSQLState() != null ? e.getSQLState() : "";
    }

    /** Tells whether the server is away, starting, stopping, full of clients, or no longer the primary. */
    static boolean isOutage(SQLException e) {
        String state = stateOf(e);
        return state.isEmpty()
                ? e instanceof SQLTransientException || e instanceof SQLRecoverableException
                : state.startsWith("08") || state.startsWith("57P") || state.equals("53300") || state.equals("25006");
    }

    /** Tells whether a statement that failed in this way may have taken effect all the same. */
    static boolean mayHaveRun(SQLException e) {
        return isOutage(e) || stateOf(e).isEmpty() || stateOf(e).equals(COMPLETION_UNKNOWN);
    }

    private static boolean isRace(SQLException e) {
        return stateOf(e).startsWith("40");
    }

    private StorageException translate(SQLException e) {
        if (stateOf(e).equals("53100")) {
            return new DiskFullException(
                    "The disk of the server that holds " + place() + " is full. Free some room.", e);
        }
        if (!isOutage(e)) {
            return new StorageException(
                    "Could not use " + place() + ": " + e.getMessage()
                            + ". Check the data source and its user's rights.",
                    e);
        }
        StorageException outage = new StorageException(
                "Could not reach " + place() + ": " + e.getMessage() + ". Check the server and the network.", e);
        trouble = outage;
        return outage;
    }

    String expand(String statement) {
        return statements.computeIfAbsent(statement, unused -> statement.replace("{}", prefix));
    }

    private static void bind(PreparedStatement statement, Object[] arguments) throws SQLException {
        for (int i = 0; i < arguments.length; i++) {
            if (arguments[i] instanceof Object[] array) {
                String type = array instanceof byte[][] ? "bytea" : "int8";
                statement.setArray(i + 1, statement.getConnection().createArrayOf(type, array));
            } else {
                statement.setObject(i + 1, arguments[i]);
            }
        }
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
