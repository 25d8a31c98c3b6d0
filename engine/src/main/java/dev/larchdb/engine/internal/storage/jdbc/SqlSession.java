package dev.larchdb.engine.internal.storage.jdbc;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A connection that is set up for Larch's statements, and that goes back with the settings that it came with. */
final class SqlSession {
    private static final int USES_OF_A_PLAN = 256;
    private static final String CLIENT_CHECK = "client_connection_check_interval";

    /** Any socket's buffer takes this much, so sending it never blocks. */
    private static final int SMALL_BYTES = 8 << 10;

    private static final int SLOWEST_BYTES_PER_MILLI = 500;

    final long openedAt = System.nanoTime();
    long idleSince;

    private final Connection connection;
    private final boolean autoCommit;
    private final int ownTimeout;
    private final int usualTimeout;
    private final boolean checksClient;
    private final PgDriver.@Nullable Setting preparing;
    private boolean discardsPlans;
    private long uses;
    private int timeoutMillis;

    /** Sets a connection up. {@code timeoutMillis} is how long it waits for a reply, unless it has a limit already. */
    SqlSession(Connection connection, int timeoutMillis) throws SQLException {
        this.connection = connection;
        autoCommit = connection.getAutoCommit();
        ownTimeout = connection.getNetworkTimeout();
        this.timeoutMillis = ownTimeout > 0 ? ownTimeout : timeoutMillis;
        usualTimeout = this.timeoutMillis;
        connection.setNetworkTimeout(Runnable::run, usualTimeout);
        connection.setAutoCommit(true);
        preparing = PgDriver.stopPreparingBehindAPooler(connection);
        discardsPlans = preparing == null;
        checksClient = preparing == null && startCheckingClient();
    }

    /**
     * Has the server end a statement that Larch has given up. While a standby is away, each would otherwise go on waiting
     * for the locks of the first, and use up a connection. Tells whether the setting was changed.
     */
    private boolean startCheckingClient() throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("SELECT set_config('" + CLIENT_CHECK
                        + "', '1s', false)" + " WHERE current_setting('" + CLIENT_CHECK + "', true) = '0'");
                ResultSet changed = statement.executeQuery()) {
            return changed.next();
        } catch (SQLException e) {
            if (Fault.of(e).isOutage()) {
                throw e;
            }
            return false;
        }
    }

    /** Waits at least this long for replies from now on, unless the connection came with a limit. */
    void allow(int millis) throws SQLException {
        int wanted = ownTimeout > 0 ? ownTimeout : Math.max(usualTimeout, millis);
        if (wanted != timeoutMillis) {
            connection.setNetworkTimeout(Runnable::run, wanted);
            timeoutMillis = wanted;
        }
    }

    /** Runs a statement as a transaction of its own, and returns its rows, if it has any. */
    <T> List<T> run(String text, Object[] arguments, Sql.Row<T> reader) throws SQLException {
        if (++uses % USES_OF_A_PLAN == 0 && discardsPlans) {
            discardPlans();
        }
        try (PreparedStatement statement = connection.prepareStatement(text)) {
            List<T> results = new ArrayList<>();
            boolean hasRows = execute(statement, arguments);
            requireReplicated(statement);
            if (hasRows) {
                try (ResultSet rows = statement.getResultSet()) {
                    while (rows.next()) {
                        results.add(reader.read(rows));
                    }
                }
            }
            return results;
        }
    }

    /** Runs a statement and takes it back, in one request, so that a pause of this process leaves no lock behind. */
    void rehearse(String text, Object[] arguments) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("BEGIN; " + text + "; ROLLBACK")) {
            execute(statement, arguments);
        } catch (SQLException e) {
            try (Statement statement = connection.createStatement()) {
                statement.execute("ROLLBACK");
            } catch (SQLException stillOpen) {
                abort();
            }
            throw e;
        }
    }

    /** A socket's timeout covers only reading, so a large request has a deadline of its own. */
    @SuppressWarnings("FutureReturnValueIgnored") // Completing the future takes its timer away.
    private boolean execute(PreparedStatement statement, Object[] arguments) throws SQLException {
        long bytes = bind(statement, arguments);
        if (bytes <= SMALL_BYTES) {
            return statement.execute();
        }
        CompletableFuture<Boolean> overdue = new CompletableFuture<>();
        overdue.completeOnTimeout(true, timeoutMillis + bytes / SLOWEST_BYTES_PER_MILLI, TimeUnit.MILLISECONDS)
                .thenAccept(late -> {
                    if (late) {
                        // Closing an encrypted socket can block, and the timer's thread serves the whole JVM.
                        Connections.inBackground(this::abort);
                    }
                });
        try {
            return statement.execute();
        } finally {
            overdue.complete(false);
        }
    }

    private long bind(PreparedStatement statement, Object[] arguments) throws SQLException {
        long bytes = 0;
        for (int i = 0; i < arguments.length; i++) {
            if (arguments[i] instanceof Object[] array) {
                statement.setArray(
                        i + 1, connection.createArrayOf(array instanceof byte[][] ? "bytea" : "int8", array));
                for (Object element : array) {
                    bytes += sizeOf(element);
                }
            } else {
                statement.setObject(i + 1, arguments[i]);
                bytes += sizeOf(arguments[i]);
            }
        }
        return bytes;
    }

    private static int sizeOf(Object value) {
        return value instanceof byte[] body ? body.length : Long.BYTES;
    }

    /** When its wait for a standby is cancelled, PostgreSQL reports success with no more than a warning. */
    private static void requireReplicated(Statement statement) throws SQLException {
        for (SQLWarning warning = statement.getWarnings(); warning != null; warning = warning.getNextWarning()) {
            if (PgDriver.endsWaitForStandby(warning)) {
                throw new SQLException(warning.getMessage(), Fault.COMPLETION_UNKNOWN, warning);
            }
        }
    }

    /**
     * PostgreSQL plans to scan a table that is small, and keeps that plan however the table grows, until it is next
     * analysed. A new plan goes by the table's present size.
     */
    private void discardPlans() throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute("DISCARD PLANS");
        } catch (SQLException e) {
            if (Fault.of(e).isOutage()) {
                throw e;
            }
            discardsPlans = false;
        }
    }

    /** Ends the connection itself, so that a pool does not hand it out again. */
    void abort() {
        try {
            connection.abort(Runnable::run);
        } catch (SQLException e) {
            // Closing it is all that is left to do.
        }
    }

    /** Gives the connection back. Unless it is {@code sound} nothing is sent, as no reply may come. */
    void close(boolean sound) {
        try (connection) {
            if (checksClient && sound) {
                try (PreparedStatement statement = connection.prepareStatement("RESET " + CLIENT_CHECK)) {
                    statement.execute();
                }
            }
            connection.setNetworkTimeout(Runnable::run, ownTimeout);
            connection.setAutoCommit(autoCommit);
            if (preparing != null) {
                preparing.restore();
            }
        } catch (SQLException e) {
            // It is broken, and nothing on it is unfinished.
        }
    }
}
