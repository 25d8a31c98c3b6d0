package dev.larchdb.engine.internal.storage.jdbc;

import java.lang.reflect.Method;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/** What PostgreSQL's driver offers beyond JDBC. It is reached by reflection, as the application brings the driver. */
final class PgDriver {
    /** A setting of a connection that has been changed. */
    interface Setting {
        void restore() throws SQLException;
    }

    private PgDriver() {}

    /**
     * Keeps the driver from leaving named statements on the server if a pooler stands between, and otherwise returns
     * null. A pooler may run the next statement in another session, where that name is missing or is another client's
     * statement. It gives itself away by greeting its clients with a process id of its own making.
     */
    static @Nullable Setting stopPreparingBehindAPooler(Connection connection) throws SQLException {
        try {
            Class<?> type = connectionType(connection);
            if (!connection.isWrapperFor(type)
                    || !(connection.unwrap(type) instanceof Connection own)
                    || type.getMethod("getBackendPID").invoke(own).equals(serverProcess(own))) {
                return null;
            }
            Object before = type.getMethod("getPrepareThreshold").invoke(own);
            Method setThreshold = type.getMethod("setPrepareThreshold", int.class);
            setThreshold.invoke(own, 0);
            return () -> {
                try {
                    setThreshold.invoke(own, before);
                } catch (ReflectiveOperationException e) {
                    throw new SQLException(e);
                }
            };
        } catch (ReflectiveOperationException anotherDriver) {
            return null;
        }
    }

    private static Class<?> connectionType(Connection connection) throws ClassNotFoundException {
        String name = "org.postgresql.PGConnection";
        try {
            return Class.forName(name, false, connection.getClass().getClassLoader());
        } catch (ClassNotFoundException e) {
            return Class.forName(name);
        }
    }

    private static int serverProcess(Connection connection) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery("SELECT pg_backend_pid()")) {
            return row.next() ? row.getInt(1) : 0;
        }
    }

    /** The warning has no code of its own and its text is translated, so this goes by the routine that raised it. */
    static boolean endsWaitForStandby(SQLWarning warning) {
        try {
            Object report =
                    warning.getClass().getMethod("getServerErrorMessage").invoke(warning);
            return "SyncRepWaitForLSN"
                    .equals(report.getClass().getMethod("getRoutine").invoke(report));
        } catch (ReflectiveOperationException anotherDriver) {
            return String.valueOf(warning.getMessage()).contains("synchronous replication");
        }
    }
}
