package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.error.UnknownOutcomeException;
import dev.larchdb.engine.internal.storage.LogRecord;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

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
    private static final int SENDINGS = 3;
    private static final String TAKEN = "23505";

    /** Looking for the number first spares one who is plainly too late the lock, and the server a write to its disk. */
    private static final String AFTER = " WHERE " + Witness.HOLDS + """
             AND number = ? AND NOT EXISTS (SELECT 1 FROM {}commits WHERE number = ?) AND (? OR NOT EXISTS (
                SELECT 1 FROM {}turns WHERE task = 'COMMIT' AND holder NOT IN (0, ?) AND expires > now()))
            FOR SHARE OF c
            """;

    private static final String INSERT_ONE = "INSERT INTO {}commits SELECT number + 1, ?, volume + ?, ?, ?"
            + " FROM {}commits c" + AFTER + "ON CONFLICT DO NOTHING RETURNING number";

    /** A group that loses must fail as a whole, so it cannot pass over a conflict. */
    private static final String INSERT_GROUP = """
            INSERT INTO {}commits SELECT number + 1 + (r.n - 1), r.token, c.volume + r.volume, r.checksum, r.body
            FROM {}commits c, unnest(?, ?, ?, ?) WITH ORDINALITY r (token, volume, checksum, body, n)
            """ + AFTER + "RETURNING number";

    private static final String ENDING_TURN = """
            WITH won AS (%s), ended AS (UPDATE {}turns SET holder = 0
                WHERE task = 'COMMIT' AND holder = ? AND EXISTS (SELECT 1 FROM won) RETURNING 1)
            SELECT number FROM won
            """;

    private static final String LAST =
            "SELECT number, token FROM {}commits WHERE NOT pg_is_in_recovery() ORDER BY number DESC LIMIT 1";

    /**
     * Gives a commit's predecessor, and the commits from it on. Those past the budget come without their bodies. The
     * subquery hides the number from the planner, which would otherwise find it worth a new plan each time.
     */
    private static final String READ = """
            SELECT number, token, checksum, CASE WHEN number > ? AND (number = ? OR volume - first_value(volume)
                OVER (ORDER BY number) <= ?) THEN body END AS body
            FROM (SELECT * FROM {}commits WHERE number >= (SELECT ?::bigint) ORDER BY number LIMIT %d) c
            """;

    private static final String READ_ONE = READ.formatted(2);
    private static final String READ_MANY = READ.formatted(MAX_ROWS);

    /** The commits after some number; with {@code more}, not all of them. */
    public record News(List<LogRecord> commits, boolean more) {}

    record Bounds(long first, long last) {}

    private record Entry(long number, long token, @Nullable LogRecord commit) {}

    private final Sql sql;
    private final Lease lease;
    private final AtomicLong bytes = new AtomicLong();
    private final AppendTurn turn;
    private volatile long headLease;
    private volatile boolean quiet;
    private volatile long usualAppend = TimeUnit.MILLISECONDS.toNanos(1);
    private volatile long lastAppend;

    CommitTable(Sql sql, Lease lease) {
        this.sql = sql;
        this.lease = lease;
        this.turn = new AppendTurn(lease);
    }

    public AppendTurn turn() {
        return turn;
    }

    /** Returns the lease under which the head was built. Appends are refused while that is not the present one. */
    public long headLease() {
        return headLease;
    }

    /** Notes that the head has been built under the present lease. No append may be under way. */
    public void resume() {
        headLease = lease.number();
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

    /** Tells whether the commits got their numbers. They do not while another instance has the turn. */
    boolean append(List<LogRecord> commits) {
        long start = System.nanoTime();
        boolean endsTurn = turn.isHeld();
        boolean won = insert(commits, endsTurn);
        long took = System.nanoTime() - start;
        lastAppend = took;
        if (!won) {
            quiet = false;
            return false;
        }
        if (endsTurn) {
            turn.ended();
        }
        long usual = usualAppend;
        usualAppend = took < usual ? (usual + took) / 2 : Math.min(took, usual + usual / 3);
        commits.forEach(commit -> bytes.addAndGet(commit.body().length));
        return true;
    }

    /** Returns about the time that an append takes. One that is held up, or large, moves it little. */
    public long usualAppendNanos() {
        return usualAppend;
    }

    /** Returns the time that the last append took, whether it won or lost. */
    public long lastAppendNanos() {
        return lastAppend;
    }

    /**
     * A statement whose reply is lost may have run, or may yet run. Sending it again, regardless of turns, makes sure
     * that somebody has the number, and then the token tells who. The token is read by writing it again: a primary shows
     * rows that its standby does not have yet, but acknowledges a write only when the standby has it and all before it.
     */
    private boolean insert(List<LogRecord> commits, boolean endsTurn) {
        Witness witness = lease.witness(headLease);
        LogRecord first = commits.get(0);
        AtomicBoolean unsure = new AtomicBoolean();
        try {
            for (int sending = 0; sending < SENDINGS; sending++) {
                boolean won = send(witness, commits, endsTurn, unsure);
                if (!won && unsure.get()) {
                    List<Long> token = sql.numbers(
                            "UPDATE {}commits SET token = token WHERE number = ? RETURNING token", first.number());
                    if (token.isEmpty()) {
                        // The row may have gone with a primary that has failed since.
                        continue;
                    }
                    won = token.get(0) == first.token();
                }
                if (won) {
                    unsure.set(true);
                    commits.forEach(commit -> witness.saw(commit.number(), commit.token()));
                }
                return won;
            }
            throw new StorageException("Commit " + first.number() + " is no longer in the log.");
        } catch (RuntimeException | Error e) {
            if (unsure.get()) {
                throw new UnknownOutcomeException(first.number(), e);
            }
            throw e;
        }
    }

    private boolean send(Witness witness, List<LogRecord> commits, boolean endsTurn, AtomicBoolean unsure) {
        String insert = commits.size() == 1 ? INSERT_ONE : INSERT_GROUP;
        String statement = endsTurn ? ENDING_TURN.formatted(insert) : insert;
        long number = commits.get(0).number();
        Supplier<Sql.Request> request = () -> {
            List<Object> arguments = valuesOf(commits);
            Collections.addAll(arguments, witness.arguments(number - 1, number, unsure.get(), lease.number()));
            if (endsTurn) {
                arguments.add(lease.number());
            }
            return new Sql.Request(statement, arguments.toArray());
        };
        try {
            return !sql.send(request, row -> true, failure -> unsure.compareAndSet(false, Fault.mayHaveRun(failure)))
                    .isEmpty();
        } catch (StorageException e) {
            if (Fault.stateOf(e.getCause()).equals(TAKEN)) {
                return false;
            }
            throw e;
        }
    }

    /** Returns the token, the volume, the checksum and the body of one commit, or an array of each for a group. */
    private static List<Object> valuesOf(List<LogRecord> commits) {
        int size = commits.size();
        Long[] tokens = new Long[size];
        Long[] volumes = new Long[size];
        Long[] checksums = new Long[size];
        byte[][] bodies = new byte[size][];
        long volume = 0;
        for (int i = 0; i < size; i++) {
            LogRecord commit = commits.get(i);
            volume += commit.body().length;
            tokens[i] = commit.token();
            volumes[i] = volume;
            checksums[i] = Sql.checksum(commit.number(), commit.body());
            bodies[i] = commit.body();
        }
        return new ArrayList<>(
                size == 1
                        ? List.<Object>of(tokens[0], volumes[0], checksums[0], bodies[0])
                        : List.<Object>of(tokens, volumes, checksums, bodies));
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
        Witness witness = lease.witness(instance);
        Sql.Row<Boolean> isHead = row -> row.getLong(1) == commit && witness.sawLast(commit, row.getLong(2));
        if (quiet && sql.query(LAST, isHead).contains(true)) {
            return new News(List.of(), false);
        }
        List<LogRecord> commits = new ArrayList<>();
        List<Long> seen = read(witness, commit + 1, NEWS_BYTES, commits);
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
        read(lease.witness(), from, maxBytes, commits);
        if (commits.isEmpty()) {
            lease.require(lease.number());
        }
        return commits;
    }

    /** Adds the commits that fit, and returns the numbers of all the rows that were looked at. */
    private List<Long> read(Witness witness, long from, int maxBytes, List<LogRecord> commits) {
        String query = maxBytes == 0 ? READ_ONE : READ_MANY;
        List<Entry> entries = witness.read(query, this::entry, from - 1, from, (long) maxBytes, from - 1);
        entries.sort(Comparator.comparingLong(Entry::number));
        List<Long> numbers = new ArrayList<>(entries.size());
        for (Entry entry : entries) {
            witness.saw(entry.number, entry.token);
            numbers.add(entry.number);
            if (entry.commit != null && entry.number == from + commits.size()) {
                commits.add(entry.commit);
            }
        }
        return numbers;
    }

    private Entry entry(ResultSet row) throws SQLException {
        long number = row.getLong(1);
        long token = row.getLong(2);
        return new Entry(
                number,
                token,
                row.getBytes("body") == null
                        ? null
                        : new LogRecord(number, token, sql.checked(row, "commit", number, "commits")));
    }

    /** Removes the commits before the given one, as judged under the given lease. */
    public void prune(long instance, long before) {
        Bounds bounds = bounds();
        long target = Math.min(before - 1, bounds.last);
        for (long upTo = bounds.first - 1; upTo < target; ) {
            upTo = Math.min(target, upTo + PRUNED_AT_ONCE);
            lease.witness(instance)
                    .write("gone AS (DELETE FROM {}commits USING intact WHERE number < ? RETURNING 1)", upTo);
        }
        // This is done whether or not rows went just now, since an instance may have ended between the two steps.
        lease.witness(instance).write("""
                emptied AS (UPDATE {}commits SET body = NULL FROM intact
                    WHERE number = ? AND body IS NOT NULL RETURNING 1)
                """, target);
        bounds();
    }
}
