package dev.larchdb.engine.internal.storage.jdbc;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.sql.SQLException;
import java.sql.SQLTransientException;
import java.util.regex.Pattern;

/** Keeps passwords out of the errors of a data source, which may quote its URL. */
final class Passwords {
    /** A parameter's value, which may hold spaces and quotes, or what stands between a user and a host. */
    private static final Pattern SECRET =
            Pattern.compile("(?i)(password\\s*=)[^&\\r\\n]+|(://[^:/\\s]*:)[^/\\r\\n]*(?=@)");

    private Passwords() {}

    /**
     * Returns the failure itself if its stack trace shows no password. Otherwise returns a masked copy, which has no
     * causes and is an outage if the failure is.
     */
    static SQLException masked(SQLException failure) {
        StringWriter trace = new StringWriter();
        failure.printStackTrace(new PrintWriter(trace));
        if (!SECRET.matcher(trace.toString()).find()) {
            return failure;
        }
        String message = SECRET.matcher(String.valueOf(failure.getMessage())).replaceAll("$1$2***");
        SQLException copy = Fault.of(failure).isOutage()
                ? new SQLTransientException(message, failure.getSQLState(), failure.getErrorCode())
                : new SQLException(message, failure.getSQLState(), failure.getErrorCode());
        copy.setStackTrace(failure.getStackTrace());
        return copy;
    }
}
