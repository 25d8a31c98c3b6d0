package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.error.StorageException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * An instance's row in {@code instances}: the oldest generation of checkpoint that it uses, and the first of its own
 * pages that it may need apart from that. Nothing from there on is freed while the row exists.
 *
 * <p>Others remove a row that has expired before they disregard it, and it never comes back. So safety rests on whether
 * the row exists, and no clock has a say in it. The instance's number is the high part of its pages' ids.
 *
 * <p>A lease also ends when its {@link Witness} finds that the server has lost writes. The next then has a new witness.
 */
public final class Lease {
    static final int PAGE_BITS = 36;

    private static final String ROLE = "ROLE ";

    /** How long after a lease has been replaced reads that began under it may still be running. */
    private static final long AFTERMATH_NANOS = TimeUnit.MINUTES.toNanos(1);

    /** Work that one instance does for all. A turn only saves effort and prevents starving; nothing relies on it. */
    public enum Task {
        COMMIT(500),
        CHECKPOINT(5000),
        PRUNE(1000),
        SWEEP(5000);

        private final long millis;

        Task(long millis) {
            this.millis = millis;
        }
    }

    /**
     * What all instances needed at one moment.
     *
     * @param instance the lease under which they were read
     * @param generation the oldest that is in use
     * @param lastInstance the highest number given out by then
     */
    public record Claims(long instance, long generation, long lastInstance, Map<Long, Long> firstPages) {
        /** Tells whether a page may be needed although no checkpoint or hold reaches it yet. */
        public boolean cover(long page) {
            long writer = page >>> PAGE_BITS;
            return writer > lastInstance || page >= firstPages.getOrDefault(writer, Long.MAX_VALUE);
        }
    }

    private final Sql sql;
    private final long millis;
    private final boolean readOnly;
    private final AtomicLong lastLost = new AtomicLong();
    private final AtomicInteger losses = new AtomicInteger();
    private final ScheduledExecutorService heartbeat = Executors.newSingleThreadScheduledExecutor(task -> {
        Thread thread = new Thread(task, "larch-lease");
        thread.setDaemon(true);
        return thread;
    });
    private volatile @Nullable Witness witness;
    private volatile @Nullable Witness takenUnder;
    private volatile boolean failedWork;
    private volatile long number;
    private volatile long retakenAt = System.nanoTime() - AFTERMATH_NANOS;

    Lease(Sql sql, Duration length, boolean readOnly) {
        this.sql = sql;
        this.readOnly = readOnly;
        this.millis = length.toMillis();
    }

    public long number() {
        return number;
    }

    public boolean isLost() {
        return number <= lastLost.get() || loss() != null;
    }

    /** Returns what the server has lost under this lease, as a sentence, or null if nothing is known to be. */
    public @Nullable String loss() {
        Witness current = witness;
        return current == null ? null : current.loss();
    }

    /** Returns how often the instance has started afresh on a server that had lost writes. */
    public int losses() {
        return losses.get();
    }

    Witness witness() {
        return Objects.requireNonNull(witness);
    }

    /** Returns the witness for work that began under the given lease, which must not go on under a later one. */
    Witness witness(long instance) {
        sql.requireOpen();
        Witness current = witness();
        if (instance <= lastLost.get()) {
            throw lapse();
        }
        return current;
    }

    /** Takes a new number, which claims all that exists until the first renewal. An instance's numbers only rise. */
    void take() {
        if (witness == null) {
            witness = new Witness(sql, readOnly);
        } else if (loss() != null) {
            lose(number);
            Witness next = new Witness(sql, readOnly);
            losses.incrementAndGet();
            witness = next;
        }
        if (number != 0) {
            retakenAt = System.nanoTime();
        }
        number = witness()
                .write("""
                        given AS (UPDATE {}state SET instances = GREATEST(instances, ?) + 1 FROM intact RETURNING instances),
                        taken AS (INSERT INTO {}instances SELECT instances, 0, 0, now() + ? * interval '1 millisecond'
                            FROM given RETURNING number)
                        """, "SELECT number FROM taken", row -> row.getLong(1), number, millis)
                .get(0);
        takenUnder = witness;
    }

    /** Gives the row back, unless the server has lost writes: its number may then be another instance's. */
    public void release() {
        lose(number);
        Witness owner = takenUnder;
        try {
            if (owner != null) {
                owner.write("gone AS (DELETE FROM {}instances USING intact WHERE number = ? RETURNING 1)", number);
            }
        } catch (StorageException e) {
            if (owner == null || owner.loss() == null) {
                throw e;
            }
        }
    }

    /** Extends the lease on a thread of its own, whatever else the instance is busy with, until storage is closed. */
    @SuppressWarnings("FutureReturnValueIgnored") // The task ends with the executor.
    public void keepAlive() {
        heartbeat.scheduleWithFixedDelay(
                () -> {
                    try {
                        renew(0, 0);
                    } catch (RuntimeException | Error e) {
                        // A task that throws is never run again. The instance's other work reports the trouble.
                    }
                },
                millis / 4,
                millis / 4,
                TimeUnit.MILLISECONDS);
    }

    void stopHeartbeat() {
        heartbeat.shutdown();
    }

    /** Tells whether any work has failed because a lease had ended. */
    public boolean hasFailedWork() {
        return failedWork || loss() != null;
    }

    /** Extends the lease and lets go of what lies before the given generation and page, or finds that it is lost. */
    public void renew(long generation, long firstPage) {
        long mine = number;
        Witness current = witness();
        if (mine <= lastLost.get()) {
            return;
        }
        try {
            if (current.write("""
                            renewed AS (UPDATE {}instances SET generation = GREATEST(generation, ?),
                                first_page = GREATEST(first_page, ?), expires = now() + ? * interval '1 millisecond'
                                FROM intact WHERE number = ? RETURNING number)
                            """, "SELECT number FROM renewed", row -> true, generation, firstPage, millis, mine)
                    .isEmpty()) {
                lastLost.accumulateAndGet(mine, Math::max);
            }
        } catch (StorageException e) {
            if (current.loss() == null) {
                throw e;
            }
        }
    }

    /** Throws if the lease of the given number has ended. */
    void require(long instance) {
        if (witness()
                .read("SELECT number FROM {}instances WHERE number = ?", row -> true, instance)
                .isEmpty()) {
            throw lose(instance);
        }
    }

    /** Throws if a lease that has ended may be why a page is missing. */
    void requireUnbroken() {
        if (System.nanoTime() - retakenAt < AFTERMATH_NANOS) {
            throw lapse();
        }
        require(number);
    }

    StorageException lose(long instance) {
        lastLost.accumulateAndGet(instance, Math::max);
        return lapse();
    }

    /** Returns the error for work that began under a lease that has ended. */
    public StorageException lapse() {
        failedWork = true;
        String loss = loss();
        if (loss != null) {
            return Witness.error(loss);
        }
        return new StorageException("This instance was paused or cut off for longer than its lease of " + millis
                + " ms, and what its open transactions and snapshots need may have been freed. They stored nothing."
                + " Begin again; if this happens often, raise larch.jdbc.lease.");
    }

    /** Ends the leases that have expired, and returns what the others claim. */
    public Claims claims() {
        long mine = number;
        sql.update("DELETE FROM {}instances WHERE expires < now() AND number <> ?", mine);
        Witness.removeForgotten(sql);
        Map<Long, Long> firstPages = new HashMap<>();
        long generation = Long.MAX_VALUE;
        long lastInstance = 0;
        for (long[] row : witness(mine)
                .remember("SELECT number, first_page, generation, s.instances FROM {}instances, {}state s", row ->
                        new long[] {row.getLong(1), row.getLong(2), row.getLong(3), row.getLong(4)})) {
            firstPages.put(row[0], row[1]);
            generation = Math.min(generation, row[2]);
            lastInstance = row[3];
        }
        if (!firstPages.containsKey(mine)) {
            throw lose(mine);
        }
        return new Claims(mine, generation, lastInstance, firstPages);
    }

    /** Takes the turn at a task for a short time, unless another instance has it. */
    public boolean takeTurn(Task task) {
        return takeTurn(task, Duration.ZERO);
    }

    /** Takes the turn for longer if more is needed, up to the length of a lease. */
    boolean takeTurn(Task task, Duration needed) {
        long length = Math.max(task.millis, Math.min(millis, needed.toMillis()));
        return !sql.numbers("""
                        UPDATE {}turns SET holder = ?, expires = now() + ? * interval '1 millisecond'
                        WHERE task = ? AND (holder IN (0, ?) OR expires < now()) RETURNING holder
                        """, number, length, task.name(), number).isEmpty();
    }

    /** Takes or keeps a role, which lasts as long as this lease does. */
    public boolean takeRole(String name) {
        // Asking first spares the server a write while nothing changes hands.
        List<Long> holders = sql.numbers(
                "SELECT holder FROM {}turns JOIN {}instances i ON number = holder WHERE task = ? AND i.expires >= now()",
                ROLE + name);
        if (!holders.isEmpty()) {
            return holders.get(0) == number;
        }
        return !sql.numbers("""
                INSERT INTO {}turns AS role SELECT ?, number, now() FROM {}instances WHERE number = ? AND expires >= now()
                ON CONFLICT (task) DO UPDATE SET holder = excluded.holder WHERE role.holder = excluded.holder
                    OR NOT EXISTS (SELECT 1 FROM {}instances WHERE number = role.holder AND expires >= now())
                RETURNING holder
                """, ROLE + name, number).isEmpty();
    }

    public void leaveRole(String name) {
        sql.update("DELETE FROM {}turns WHERE task = ? AND holder = ?", ROLE + name, number);
    }

    void endTurn(Task task) {
        sql.update("UPDATE {}turns SET holder = 0 WHERE task = ? AND holder = ?", task.name(), number);
    }
}
