package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.error.UnknownOutcomeException;
import dev.larchdb.engine.internal.storage.LogRecord;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/**
 * The log. The next commit is an insert under the primary key, so the server alone decides who wins a number.
 *
 * <p>The row before the first retained commit stays, without its body, and an insert locks its predecessor. So a number
 * that was pruned cannot be won again. {@code volume} is the sum of the bodies' lengths up to a row.
 */
public final class CommitTable {
    private static final int MAX_ROWS = 1024;
    private static final int NEWS_BYTES = 1 << 20;
    private static final int PRUNED_AT_ONCE = 5000;
    private static final int LOSSES_BEFORE_A_TURN = 3;
    private static final int ASKS_FOR_A_TURN = 1000;
    private static final long PAUSE_NANOS = 500_000;

    /** Looking for the number first spares one who is plainly too late the lock, and the server a write to its disk. */
    private static final String INSERT_FIRST = """
            INSERT INTO {}commits SELECT number + 1, ?, volume + ?, ?, ? FROM {}commits
            WHERE number = ? AND NOT EXISTS (SELECT 1 FROM {}commits WHERE number = ?) AND (? OR NOT EXISTS (
                SELECT 1 FROM {}turns WHERE task = 'COMMIT' AND holder NOT IN (0, ?) AND expires > now()))
            FOR SHARE ON CONFLICT DO NOTHING RETURNING number, volume
            """;

    private static final String INSERT_REST = """
            , rest AS (INSERT INTO {}commits SELECT won.number + r.n, r.token, won.volume + r.volume, r.checksum, r.body
                FROM won, unnest(?, ?, ?, ?) WITH ORDINALITY r (token, volume, checksum, body, n))
            """;
    private static final String END_TURN =
            ", ended AS (UPDATE {}turns SET holder = 0 FROM won WHERE task = 'COMMIT' AND holder = ?) ";

    /** Gives a commit's predecessor, and the commits from it on. Those past the budget come without their bodies. */
    private static final String READ = """
            SELECT number, token, checksum, CASE WHEN number > ? AND (number = ? OR volume - first_value(volume)
                OVER (ORDER BY number) <= ?) THEN body END AS body
            FROM (SELECT * FROM {}commits WHERE number >= ? ORDER BY number LIMIT %d) c ORDER BY number
            """;

    private static final String READ_ONE = READ.formatted(2);
    private static final String READ_MANY = READ.formatted(MAX_ROWS);

    /** The commits after some number; with {@code more}, not all of them. */
    public record News(List<LogRecord> commits, boolean more) {}

    record Bounds(long first, long last) {}

    private final Sql sql;
    private final Lease lease;
    private final AtomicLong bytes = new AtomicLong();
    private final AtomicInteger losses = new AtomicInteger();
    private volatile boolean hasTurn;
    private volatile boolean quiet;
    private long triedAt;

    CommitTable(Sql sql, Lease lease) {
        this.sql = sql;
        this.lease = lease;
    }

    /** Returns the size as of the last look at the table. */
    long bytes() {
        return bytes.get();
    }

    Bounds bounds() {
        return sql.query("""
                        SELECT a.number + 1, z.number, z.volume - a.volume
                        FROM (SELECT number, volume FROM {}commits ORDER BY number LIMIT 1) a,
                             (SELECT number, volume FROM {}commits ORDER BY number DESC LIMIT 1) z
                        """, row -> {
                    bytes.set(row.getLong(3));
                    return new Bounds(row.getLong(1), row.getLong(2));
                })
                .get(0);
    }

    void startAfter(long commit) {
        sql.update("UPDATE {}commits SET number = ? WHERE (SELECT max(number) FROM {}commits) = 0", commit);
        Bounds bounds = bounds();
        if (bounds.first != commit + 1 || bounds.last != commit) {
            throw new IllegalStateException("The log is in use: it has reached commit " + bounds.last);
        }
    }

    /**
     * An instance that keeps losing takes a turn, during which the appends of others are refused. The turn follows the
     * time between its attempts, since a large commit would otherwise outlast every one.
     */
    boolean append(List<LogRecord> commits) {
        long previous = triedAt;
        triedAt = System.nanoTime();
        int lost = losses.get();
        if (lost >= LOSSES_BEFORE_A_TURN && (!hasTurn || lost % LOSSES_BEFORE_A_TURN == 0)) {
            hasTurn = lease.takeTurn(Lease.Task.COMMIT, Duration.ofNanos(4 * (triedAt - previous)));
        }
        boolean endsTurn = hasTurn;
        if (!insert(commits, endsTurn)) {
            losses.incrementAndGet();
            quiet = false;
            return false;
        }
        losses.set(0);
        if (endsTurn) {
            hasTurn = false;
        }
        commits.forEach(commit -> bytes.addAndGet(commit.body().length));
        return true;
    }

    /** Takes the turn ahead of an append, unless other instances keep it for long. */
    public void awaitTurn() {
        for (int asks = 0; asks < ASKS_FOR_A_TURN; asks++) {
            if (lease.takeTurn(Lease.Task.COMMIT)) {
                hasTurn = true;
                return;
            }
            LockSupport.parkNanos(PAUSE_NANOS);
        }
    }

    /** Gives up the turn, and the claim to one, when there is nothing more to append. */
    public void withdraw() {
        losses.set(0);
        if (hasTurn) {
            hasTurn = false;
            try {
                lease.endTurn(Lease.Task.COMMIT);
            } catch (StorageException | IllegalStateException e) {
                // The turn expires by itself, and this must not hide what became of the commits.
            }
        }
    }

    /**
     * A statement whose reply is lost may have run, or may yet run. Sending it again, regardless of turns, makes sure
     * that somebody has the number, and then the token tells who.
     */
    private boolean insert(List<LogRecord> commits, boolean endsTurn) {
        LogRecord first = commits.get(0);
        String more = (commits.size() > 1 ? INSERT_REST : "") + (endsTurn ? END_TURN : "");
        String statement =
                more.isEmpty() ? INSERT_FIRST : "WITH won AS (" + INSERT_FIRST + ")" + more + "SELECT number FROM won";
        boolean[] unsure = {false};
        try {
            boolean won = sql.call(connection -> {
                try {
                    return !sql.query(connection, statement, row -> true, arguments(commits, unsure[0], endsTurn))
                            .isEmpty();
                } catch (SQLException e) {
                    unsure[0] |= Sql.mayHaveRun(e);
                    throw e;
                } catch (RuntimeException | Error e) {
                    unsure[0] = true;
                    throw e;
                }
            });
            if (won || !unsure[0]) {
                return won;
            }
            List<Long> token = sql.numbers("SELECT token FROM {}commits WHERE number = ?", first.number());
            if (token.isEmpty()) {
                throw new StorageException("Commit " + first.number() + " is no longer in the log.");
            }
            return token.get(0) == first.token();
        } catch (RuntimeException | Error e) {
            if (unsure[0]) {
                throw new UnknownOutcomeException(first.number(), e);
            }
            throw e;
        }
    }

    private Object[] arguments(List<LogRecord> commits, boolean regardlessOfTurns, boolean endsTurn) {
        LogRecord first = commits.get(0);
        List<Object> arguments = new ArrayList<>();
        Collections.addAll(
                arguments,
                first.token(),
                first.body().length,
                Sql.checksum(first.number(), first.body()),
                first.body());
        Collections.addAll(arguments, first.number() - 1, first.number(), regardlessOfTurns, lease.number());
        long volume = 0;
        int rest = commits.size() - 1;
        if (rest > 0) {
            Long[] tokens = new Long[rest];
            Long[] volumes = new Long[rest];
            Long[] checksums = new Long[rest];
            byte[][] bodies = new byte[rest][];
            for (int i = 0; i < rest; i++) {
                LogRecord commit = commits.get(i + 1);
                volume += commit.body().length;
                tokens[i] = commit.token();
                volumes[i] = volume;
                checksums[i] = Sql.checksum(commit.number(), commit.body());
                bodies[i] = commit.body();
            }
            arguments.addAll(List.<Object>of(tokens, volumes, checksums, bodies));
        }
        if (endsTurn) {
            arguments.add(lease.number());
        }
        return arguments.toArray();
    }

    /** Returns the commits after one that this instance has, which its lease keeps in the log. */
    public News after(long commit) {
        return after(lease.number(), () -> commit);
    }

    /**
     * Returns the commits after a head that other threads may move. A lease keeps the log only from where the head is
     * now, so a gap behind a head that has moved since is no loss: the answer is then to ask again.
     *
     * @param instance the lease under which the head was built, and the only one that a gap ends
     */
    public News after(long instance, LongSupplier head) {
        long commit = head.getAsLong();
        // While nobody else writes, a much cheaper question gives the same answer.
        if (quiet && sql.numbers("SELECT max(number) FROM {}commits").get(0) == commit) {
            return new News(List.of(), false);
        }
        List<LogRecord> commits = new ArrayList<>();
        List<Long> seen = read(commit + 1, NEWS_BYTES, commits);
        if (seen.isEmpty() || seen.get(0) != commit || (seen.size() > 1 && commits.isEmpty())) {
            if (head.getAsLong() != commit) {
                return new News(List.of(), true);
            }
            throw lease.lose(instance);
        }
        quiet = commits.isEmpty();
        return new News(commits, seen.size() == MAX_ROWS || commits.size() < seen.size() - 1);
    }

    List<LogRecord> read(long from, int maxBytes) {
        List<LogRecord> commits = new ArrayList<>();
        read(from, maxBytes, commits);
        if (commits.isEmpty()) {
            lease.require(lease.number());
        }
        return commits;
    }

    /** Adds the commits that fit, and returns the numbers of all the rows that were looked at. */
    private List<Long> read(long from, int maxBytes, List<LogRecord> commits) {
        Sql.Row<Long> reader = row -> {
            long number = row.getLong(1);
            if (number == from + commits.size() && row.getBytes("body") != null) {
                commits.add(new LogRecord(number, row.getLong(2), sql.checked(row, "commit", number, "commits")));
            }
            return number;
        };
        return sql.call(connection -> {
            commits.clear();
            return sql.query(
                    connection,
                    maxBytes == 0 ? READ_ONE : READ_MANY,
                    reader,
                    from - 1,
                    from,
                    (long) maxBytes,
                    from - 1);
        });
    }

    void prune(long before) {
        Bounds bounds = bounds();
        long target = Math.min(before - 1, bounds.last);
        for (long upTo = bounds.first - 1; upTo < target; ) {
            upTo = Math.min(target, upTo + PRUNED_AT_ONCE);
            sql.update(
                    "WITH gone AS (DELETE FROM {}commits WHERE number < ?) UPDATE {}commits SET body = NULL WHERE number = ?",
                    upTo,
                    upTo);
        }
        bounds();
    }
}
