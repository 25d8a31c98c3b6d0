package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.StorageException;
import java.net.SocketTimeoutException;
import java.sql.SQLException;
import java.sql.SQLRecoverableException;
import java.sql.SQLTransientException;
import org.jspecify.annotations.Nullable;

/** The ways in which a statement fails, and what the user can do about each. */
enum Fault {
    /** The server is away, starting, stopping or full of clients. */
    AWAY("Check the server and the network."),
    SILENT("No reply came in time. Check the server, the network, and that a synchronous standby is running."),
    NOT_PRIMARY("The server only reads. Check that the data source leads to the primary."),
    HELD_UP("The statement was held up past the server's lock_timeout or statement_timeout, or was cancelled. Look in"
            + " pg_locks for a session that holds these tables, or raise the limit for Larch's user."),
    RACE("The server kept undoing the statement, or could not confirm it. See its log."),
    DISK_FULL("Free some room."),
    /** What a session meets whose role was dropped, too. Without its rights the tables even seem to be missing. */
    DENIED("Check the data source and its user's rights."),
    PREPARED_ELSEWHERE("A pooler seems to pass statements between sessions. Add prepareThreshold=0 to the URL."),
    /** The statement's own values are at fault, and others may well succeed. */
    VALUES("See the server's log."),
    OTHER("Check the data source, and see the server's log.");

    static final String COMPLETION_UNKNOWN = "40003";

    private final String advice;

    Fault(String advice) {
        this.advice = advice;
    }

    static Fault of(SQLException e) {
        String state = stateOf(e);
        if (state.length() < 2) {
            return e instanceof SQLTransientException || e instanceof SQLRecoverableException ? AWAY : OTHER;
        }
        return switch (state) {
            case "53300" -> AWAY;
            case "25006" -> NOT_PRIMARY;
            case "55P03", "57014" -> HELD_UP;
            case "53100" -> DISK_FULL;
            case "42501", "42704", "42P01" -> DENIED;
            case "42P05", "26000" -> PREPARED_ELSEWHERE;
            default ->
                switch (state.substring(0, 2)) {
                    case "08", "57" -> e.getCause() instanceof SocketTimeoutException ? SILENT : AWAY;
                    case "40" -> RACE;
                    case "28" -> DENIED;
                    case "22", "23", "54" -> VALUES;
                    default -> OTHER;
                };
        };
    }

    static String stateOf(@Nullable Throwable failure) {
        return failure instanceof SQLException e && e.getSQLState() != null ? e.getSQLState() : "";
    }

    /** Tells whether a statement that failed in this way may have taken effect all the same. */
    static boolean mayHaveRun(Throwable failure) {
        String state = stateOf(failure);
        return state.isEmpty() || state.startsWith("08") || state.startsWith("57P") || state.equals(COMPLETION_UNKNOWN);
    }

    /** Tells whether the connection is of no more use, though a new one may be. */
    boolean isOutage() {
        return this == AWAY || this == SILENT || this == NOT_PRIMARY;
    }

    StorageException explain(String place, SQLException cause) {
        if (this == DISK_FULL) {
            return new DiskFullException("The disk of the server that holds " + place + " is full. " + advice, cause);
        }
        return new StorageException(
                "Could not " + (isOutage() ? "reach " : "use ") + place + ": " + cause.getMessage() + ". " + advice,
                cause);
    }
}
