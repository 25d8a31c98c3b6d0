package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.error.StorageException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Finds out when the server has lost something that this instance relies on, as after an asynchronous failover or a
 * restore, and keeps statements from taking effect on such a server.
 *
 * <p>A server that goes back loses all that came after some moment. So two facts vouch for everything before them: the
 * token of the newest commit that the instance has seen, and a count in a row of its own in {@code turns}, which rises
 * with each of its other writes and with each reading of the roots. A statement checks both itself, since behind a
 * pooler the server can change between any two. Once a check has failed, the witness refuses everything for good.
 *
 * <p>A reader whose user may not write to {@code turns} has no row, and checks the log alone.
 */
final class Witness {
    private static final int MAX_READS = 20;
    private static final String NO_ROW = "SELECT 0";

    /** A commit that has been pruned is vouched for by those after it. */
    private static final String LOG_HOLDS =
            "(SELECT number > ? OR token = ? FROM {}commits WHERE number >= ? ORDER BY number LIMIT 1)";

    /** A condition for a statement, which takes the {@link #arguments}. */
    static final String HOLDS = "EXISTS (SELECT 1 FROM {}turns WHERE task = ? AND holder >= ?) AND " + LOG_HOLDS;

    private static final String READ = "SELECT answer.* FROM (SELECT 1 WHERE " + HOLDS
            + " AND NOT pg_is_in_recovery()) intact LEFT JOIN (%s) answer ON true";
    private static final String WRITE = "WITH intact AS (UPDATE {}turns SET holder = holder + 1, expires = now()"
            + " WHERE task = ? AND holder >= ? AND " + LOG_HOLDS + " RETURNING holder)"
            + " %s SELECT answer.*, intact.holder AS witnessed FROM intact LEFT JOIN (%s) answer ON true";

    private static final String WRITE_WITHOUT_ROW = "WITH intact AS (SELECT 0::bigint AS holder WHERE " + HOLDS + ")"
            + " %s SELECT answer.*, intact.holder AS witnessed FROM intact LEFT JOIN (%s) answer ON true";

    /** A standby refuses this as it does any other write. */
    private static final String NO_CHANGE =
            "untouched AS (UPDATE {}instances SET expires = expires WHERE false RETURNING 1)";

    private record Seen(long commit, long token) {}

    private final Sql sql;
    private final boolean hasRow;
    private final String name;
    private final Map<String, String> reads = new ConcurrentHashMap<>();

    /** Writes go one at a time. One that was repeated with an old count could otherwise make up for a lost one. */
    private final ReentrantLock writing = new ReentrantLock();

    private volatile Seen seen = new Seen(-1, 0);
    private volatile long count;
    private volatile @Nullable String loss;

    Witness(Sql sql, boolean readOnly) {
        this.sql = sql;
        hasRow = !readOnly || mayHaveRow(sql);
        // The row of a task always exists, so a check of it always passes.
        name = hasRow ? "WITNESS " + UUID.randomUUID() : Lease.Task.COMMIT.name();
        if (hasRow) {
            sql.update("INSERT INTO {}turns VALUES (?, 0, now()) ON CONFLICT DO NOTHING", name);
        }
    }

    private static boolean mayHaveRow(Sql sql) {
        return sql.query("""
                        SELECT has_table_privilege('{}turns', 'INSERT') AND has_table_privilege('{}turns', 'UPDATE')
                            AND has_table_privilege('{}turns', 'DELETE')
                        """, row -> row.getBoolean(1)).get(0);
    }

    /** Removes the rows of instances that ended without closing. One that was only paused takes that for a loss. */
    static void removeForgotten(Sql sql) {
        sql.update("DELETE FROM {}turns WHERE task LIKE 'WITNESS %' AND expires < now() - interval '7 days'");
    }

    void leave() {
        if (hasRow) {
            sql.update("DELETE FROM {}turns WHERE task = ?", name);
        }
    }

    /** Returns what the server has lost, as a sentence, or null if nothing is known to be. */
    @Nullable
    String loss() {
        return loss;
    }

    /** Tells whether a commit is the newest that has been seen. */
    boolean sawLast(long commit, long token) {
        Seen last = seen;
        return loss == null && last.commit == commit && last.token == token;
    }

    /** Notes a commit that a checked statement has read or written. Those of one statement must come in order. */
    synchronized void saw(long commit, long token) {
        if (seen.commit < commit) {
            seen = new Seen(commit, token);
        } else if (seen.commit == commit && seen.token != token) {
            throw lose();
        }
    }

    /** Returns the arguments of {@link #HOLDS}, followed by others. */
    Object[] arguments(Object... others) {
        if (loss != null) {
            throw lose();
        }
        Seen last = seen;
        List<Object> all = new ArrayList<>(5 + others.length);
        Collections.addAll(all, name, count, last.commit, last.token, last.commit);
        Collections.addAll(all, others);
        return all.toArray();
    }

    /** Runs a query, whose first column is never null, on a primary that has lost nothing. The rows have no order. */
    <T> List<T> read(String query, Sql.Row<T> reader, Object... arguments) {
        String statement = reads.computeIfAbsent(query, READ::formatted);
        for (int tries = 0; tries < MAX_READS; tries++) {
            List<Optional<T>> rows = sql.query(statement, unlessEmpty(reader), arguments(arguments));
            if (!rows.isEmpty()) {
                return present(rows);
            }
            // This may be a standby that lags. Only a primary takes a write, and only its word counts.
            write("");
        }
        throw new StorageException("Reads of " + sql.place() + " keep reaching a standby, though writes reach the"
                + " primary. Give Larch a data source that leads every statement to the primary.");
    }

    /** Runs a query as {@link #read} does, and vouches from now on for what it returns. */
    <T> List<T> remember(String query, Sql.Row<T> reader, Object... arguments) {
        return write("", query, reader, arguments);
    }

    void write(String steps, Object... arguments) {
        write(steps, NO_ROW, row -> true, arguments);
    }

    /**
     * Writes, unless the server has lost something, and vouches for that from now on.
     *
     * @param steps further parts of a {@code WITH}, each of which must do nothing unless {@code intact} has a row
     * @param query what to return, as for {@link #read}
     */
    <T> List<T> write(String steps, String query, Sql.Row<T> reader, Object... arguments) {
        String statement = hasRow
                ? WRITE.formatted(steps.isEmpty() ? "" : ", " + steps, query)
                : WRITE_WITHOUT_ROW.formatted(", " + (steps.isEmpty() ? NO_CHANGE : steps), query);
        Sql.Row<Optional<T>> answer = unlessEmpty(reader);
        long arrived = System.nanoTime();
        writing.lock();
        try {
            sql.requireNoOutageSince(arrived);
            List<Optional<T>> rows = sql.query(
                    statement,
                    row -> {
                        count = row.getLong("witnessed");
                        return answer.read(row);
                    },
                    arguments(arguments));
            if (rows.isEmpty()) {
                throw lose();
            }
            return present(rows);
        } finally {
            writing.unlock();
        }
    }

    private static <T> Sql.Row<Optional<T>> unlessEmpty(Sql.Row<T> reader) {
        return row -> row.getObject(1) == null ? Optional.empty() : Optional.of(reader.read(row));
    }

    private static <T> List<T> present(List<Optional<T>> rows) {
        List<T> results = new ArrayList<>(rows.size());
        rows.forEach(row -> row.ifPresent(results::add));
        return results;
    }

    private StorageException lose() {
        String what = loss;
        if (what == null) {
            what = "The server that holds " + sql.place() + " has lost writes that this instance had seen, up to"
                    + " commit " + Math.max(0, seen.commit) + ", as happens in a failover to an asynchronous"
                    + " replica or a restore.";
            loss = what;
        }
        return error(what);
    }

    static StorageException error(String loss) {
        return new StorageException(
                loss + " Transactions and snapshots that were open have ended, and stored nothing. Begin again.");
    }
}
