package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.internal.seal.Envelope;
import dev.larchdb.engine.internal.storage.LogRecord;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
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

    /** A generation that a witness vouches for. */
    private record Vouched(Witness witness, long generation) {}

    /** The generation of the row that holds only an encrypted database's wrapped key, for salvage. */
    static final long SPARE_KEY = -1;

    private static final String LATEST =
            "SELECT * FROM {}checkpoints WHERE generation > 0 ORDER BY generation DESC LIMIT 1";
    private static final Root EMPTY = new Root(true, 0, null);

    private final Sql sql;
    private final Lease lease;
    private volatile @Nullable Vouched vouched;

    RootTables(Sql sql, Lease lease) {
        this.sql = sql;
        this.lease = lease;
    }

    /** Returns the newest checkpoint. One that is new to this instance costs a write, so that its loss will show. */
    public Root latest() {
        Witness witness = lease.witness();
        Root root = first(witness.read(LATEST, this::checkpoint));
        if (root.number != 0 && !new Vouched(witness, root.number).equals(vouched)) {
            root = first(witness.remember(LATEST, this::checkpoint));
            vouched = new Vouched(witness, root.number);
        }
        return root;
    }

    public byte @Nullable [] spareKey() {
        return first(sql.query("SELECT * FROM {}checkpoints WHERE generation = ?", this::checkpoint, SPARE_KEY)).body;
    }

    /** Returns the oldest checkpoint of at least the given generation. */
    public Root from(long generation) {
        String query = "SELECT * FROM {}checkpoints WHERE generation >= ? ORDER BY generation LIMIT 1";
        return generation == 0 ? EMPTY : first(lease.witness().remember(query, this::checkpoint, generation));
    }

    private Root checkpoint(ResultSet row) throws SQLException {
        return new Root(true, row.getLong(1), sql.checked(row, "generation", row.getLong(1), "checkpoints"));
    }

    private static Root first(List<Root> found) {
        return found.isEmpty() ? EMPTY : found.get(0);
    }

    /** Returns the holds, and the checkpoints from a generation on, as of one moment. */
    public List<Root> all(long generation) {
        return lease.witness()
                .remember(
                        """
                SELECT true AS is_checkpoint, generation, checksum, body FROM {}checkpoints WHERE generation >= ?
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
        String statement = "INSERT INTO {}checkpoints SELECT ?, ?, ? FROM mine ON CONFLICT DO NOTHING";
        byte[] spareKey = Envelope.isOne(checkpoint) ? Envelope.keyOnly(checkpoint) : null;
        return insert(statement, instance, generation + 1, checkpoint, spareKey);
    }

    /** Keeps the trees of a commit, before it is appended, until no instance uses a checkpoint from before its number. */
    public void hold(long instance, LogRecord commit) {
        insert(
                "INSERT INTO {}holds SELECT ?, number, ?, ? FROM mine ON CONFLICT DO NOTHING",
                instance,
                commit.number(),
                commit.body(),
                null);
    }

    private boolean insert(String statement, long instance, long key, byte[] body, byte @Nullable [] spareKey) {
        String steps = "mine AS (SELECT number FROM {}instances i, intact WHERE number = ? FOR SHARE OF i), added AS ("
                + statement + " RETURNING checksum)";
        List<Object> arguments = new ArrayList<>(List.of(instance, key, Sql.checksum(key, body), body));
        if (spareKey != null) {
            steps += """
                    , spare AS (INSERT INTO {}checkpoints AS c SELECT ?, ?, ? FROM added ON CONFLICT (generation)
                        DO UPDATE SET checksum = excluded.checksum, body = excluded.body
                        WHERE (c.checksum, c.body) <> (excluded.checksum, excluded.body) RETURNING 1)
                    """;
            Collections.addAll(arguments, SPARE_KEY, Sql.checksum(SPARE_KEY, spareKey), spareKey);
        }
        boolean added = !lease.witness(instance)
                .write(steps, "SELECT checksum FROM added", row -> true, arguments.toArray())
                .isEmpty();
        if (!added) {
            lease.require(instance);
        }
        return added;
    }

    /** Removes the checkpoints before a generation, and the holds up to the commit that it was made at. */
    public void dropBefore(long instance, long generation, long commit) {
        lease.witness(instance).write("""
                released AS (DELETE FROM {}holds USING intact WHERE number <= ? RETURNING 1),
                gone AS (DELETE FROM {}checkpoints USING intact WHERE generation > 0 AND generation < ? RETURNING 1)
                """, commit, generation);
    }
}
