package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.internal.storage.LogRecord;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What pages are reached from: the checkpoints, numbered by generation, and holds on the trees of commits by reference.
 *
 * <p>Both are inserted only while the writer's lease exists, and lock it for that moment. So whoever ends a lease and then
 * reads these tables sees every root that the lease's pages will ever be part of.
 */
public final class RootTables {
    /** A checkpoint, or the body of a commit that is held; generation 0 is the empty database and has none. */
    @SuppressWarnings("ArrayRecordComponent") // Roots are never compared.
    public record Root(boolean isCheckpoint, long number, byte @Nullable [] body) {}

    private final Sql sql;
    private final Lease lease;

    RootTables(Sql sql, Lease lease) {
        this.sql = sql;
        this.lease = lease;
    }

    public Root latest() {
        return checkpoint("SELECT * FROM {}checkpoints ORDER BY generation DESC LIMIT 1");
    }

    /** Returns the oldest checkpoint of at least the given generation. */
    public Root from(long generation) {
        return generation == 0
                ? new Root(true, 0, null)
                : checkpoint(
                        "SELECT * FROM {}checkpoints WHERE generation >= ? ORDER BY generation LIMIT 1", generation);
    }

    private Root checkpoint(String statement, Object... arguments) {
        List<Root> found = sql.query(
                statement,
                row -> new Root(true, row.getLong(1), sql.checked(row, "generation", row.getLong(1), "checkpoints")),
                arguments);
        return found.isEmpty() ? new Root(true, 0, null) : found.get(0);
    }

    /** Returns the holds, and the checkpoints from a generation on, as of one moment. */
    public List<Root> all(long generation) {
        return sql.query(
                """
                SELECT true, generation, checksum, body FROM {}checkpoints WHERE generation >= ?
                UNION ALL SELECT false, number, checksum, body FROM {}holds
                """,
                row -> new Root(
                        row.getBoolean(1),
                        row.getLong(2),
                        sql.checked(row, "row", row.getLong(2), row.getBoolean(1) ? "checkpoints" : "holds")),
                generation);
    }

    /**
     * Publishes the generation after the given one, and tells whether that is known to have been this instance's doing.
     * The lease claims the given generation, so the next one's row cannot have been removed.
     */
    public boolean publish(long instance, long generation, byte[] checkpoint) {
        return insert(
                "INSERT INTO {}checkpoints SELECT ?, ?, ? FROM mine ON CONFLICT DO NOTHING",
                instance,
                generation + 1,
                checkpoint);
    }

    /** Keeps the trees of a commit, before it is appended, until no instance uses a checkpoint from before its number. */
    public void hold(long instance, LogRecord commit) {
        insert(
                "INSERT INTO {}holds SELECT ?, number, ?, ? FROM mine ON CONFLICT DO NOTHING",
                instance,
                commit.number(),
                commit.body());
    }

    private boolean insert(String statement, long instance, long key, byte[] body) {
        int rows = sql.update(
                "WITH mine AS (SELECT number FROM {}instances WHERE number = ? FOR SHARE) " + statement,
                instance,
                key,
                Sql.checksum(key, body),
                body);
        if (rows == 0) {
            lease.require(instance);
        }
        return rows > 0;
    }

    /** Removes the checkpoints before a generation, and the holds up to the commit that it was made at. */
    public void dropBefore(long generation, long commit) {
        sql.update(
                "WITH gone AS (DELETE FROM {}holds WHERE number <= ?) DELETE FROM {}checkpoints WHERE generation < ?",
                commit,
                generation);
    }
}
