package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.error.DamagedDatabaseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** The pages, which are sent a megabyte at a time. Ids are never used twice, so a page is either right or missing. */
public final class PageTable {
    private static final int BATCH_BYTES = 1 << 20;
    private static final int IDS_AT_ONCE = 5000;
    private static final int READ_AT_ONCE = 256;

    private final Sql sql;
    private final Lease lease;
    private final ConcurrentSkipListMap<Long, byte[]> unsent = new ConcurrentSkipListMap<>();
    private final ReentrantLock writing = new ReentrantLock();
    private final AtomicLong lastId = new AtomicLong();
    private final AtomicLong unsentBytes = new AtomicLong();
    private long lastPut;

    /** What the unsent pages were written under, and the first id that has been given under it. */
    private @Nullable Witness witness;

    private long firstId;

    private volatile long storedBytes;

    PageTable(Sql sql, Lease lease) {
        this.sql = sql;
        this.lease = lease;
    }

    /** Goes on under a new lease. If the server has lost writes, the ids of the old ones may be another instance's. */
    void startLease() {
        writing.lock();
        try {
            if (witness != null && witness.loss() != null) {
                unsent.clear();
                unsentBytes.set(0);
                firstId = lease.number() << Lease.PAGE_BITS;
            }
            witness = lease.witness();
        } finally {
            writing.unlock();
        }
    }

    long newId() {
        long mine = lease.number();
        long id = lastId.updateAndGet(last -> Math.max(last, mine << Lease.PAGE_BITS) + 1);
        if (id == (mine + 1) << Lease.PAGE_BITS) {
            lastId.decrementAndGet();
            throw lease.lose(mine);
        }
        return id;
    }

    /** Returns the size as of the last look at the table. */
    long bytes() {
        return storedBytes + unsentBytes.get();
    }

    void noteBytes(long stored) {
        storedBytes = stored;
    }

    void put(long id, byte[] page) {
        long arrived = System.nanoTime();
        writing.lock();
        try {
            sql.requireOpen();
            if (id < firstId) {
                throw lease.lapse();
            }
            if (id <= lastPut) {
                throw new IllegalArgumentException("Page ids must ascend, but " + id + " follows " + lastPut);
            }
            if (unsentBytes.get() + page.length > BATCH_BYTES) {
                sql.requireNoOutageSince(arrived);
                send();
            }
            unsent.put(id, page);
            unsentBytes.addAndGet(page.length);
            lastPut = id;
            lastId.accumulateAndGet(id, Math::max);
        } finally {
            writing.unlock();
        }
    }

    void send() {
        long arrived = System.nanoTime();
        writing.lock();
        try {
            if (unsent.isEmpty()) {
                return;
            }
            sql.requireNoOutageSince(arrived);
            Long[] checksums = unsent.entrySet().stream()
                    .map(page -> Sql.checksum(page.getKey(), page.getValue()))
                    .toArray(Long[]::new);
            // A copied database brings its ids with it, and later instances must be numbered above those.
            storedBytes = Objects.requireNonNull(witness)
                    .write(
                            """
                            added AS (INSERT INTO {}pages SELECT p.* FROM intact, unnest(?, ?, ?) p (id, checksum, body)
                                ON CONFLICT DO NOTHING RETURNING octet_length(body) AS bytes),
                            counted AS (UPDATE {}state
                                SET page_bytes = page_bytes + (SELECT COALESCE(sum(bytes), 0)::bigint FROM added),
                                instances = GREATEST(instances, ?) FROM intact RETURNING page_bytes)
                            """,
                            "SELECT page_bytes FROM counted",
                            row -> row.getLong(1),
                            unsent.keySet().toArray(Long[]::new),
                            checksums,
                            unsent.values().toArray(byte[][]::new),
                            lastPut >>> Lease.PAGE_BITS)
                    .get(0);
            unsent.clear();
            unsentBytes.set(0);
        } finally {
            writing.unlock();
        }
    }

    byte[] get(long id) {
        sql.requireOpen();
        byte[] page = unsent.get(id);
        if (page != null) {
            return page;
        }
        List<byte[]> found = lease.witness()
                .read(
                        "SELECT checksum, body FROM {}pages WHERE id = ?",
                        row -> sql.checked(row, "page", id, "pages"),
                        id);
        if (found.isEmpty()) {
            lease.requireUnbroken();
            throw new DamagedDatabaseException(placeOf(id), "there is no such row");
        }
        return found.get(0);
    }

    List<byte[]> get(List<Long> ids) {
        Map<Long, byte[]> found = new HashMap<>();
        lease.witness()
                .read(
                        "SELECT id, checksum, body FROM {}pages WHERE id = ANY (?)",
                        row -> Map.entry(row.getLong(1), sql.checked(row, "page", row.getLong(1), "pages")),
                        (Object) ids.toArray(Long[]::new))
                .forEach(page -> found.put(page.getKey(), page.getValue()));
        return ids.stream().map(id -> found.computeIfAbsent(id, this::get)).toList();
    }

    String placeOf(long id) {
        return sql.place("page", id, "pages");
    }

    /** Removes the pages that are not to be kept, as judged under the given lease. */
    public void sweep(long instance, LongPredicate keep) {
        send();
        List<Long> ids = List.of(0L);
        do {
            ids = sql.numbers(
                    "SELECT id FROM {}pages WHERE id > ? ORDER BY id LIMIT " + IDS_AT_ONCE, ids.get(ids.size() - 1));
            Long[] dead = ids.stream().filter(id -> !keep.test(id)).toArray(Long[]::new);
            if (dead.length > 0) {
                storedBytes = lease.witness(instance)
                        .write("""
                                gone AS (DELETE FROM {}pages USING intact WHERE id = ANY (?)
                                    RETURNING octet_length(body) AS bytes),
                                counted AS (UPDATE {}state
                                    SET page_bytes = page_bytes - (SELECT COALESCE(sum(bytes), 0)::bigint FROM gone)
                                    FROM intact RETURNING page_bytes)
                                """, "SELECT page_bytes FROM counted", row -> row.getLong(1), (Object) dead)
                        .get(0);
            }
        } while (ids.size() == IDS_AT_ONCE);
    }

    void verify(Consumer<String> problems) {
        List<String> found = new ArrayList<>();
        Sql.Row<Long> check = row -> {
            try {
                sql.checked(row, "page", row.getLong(1), "pages");
            } catch (DamagedDatabaseException e) {
                found.add(String.valueOf(e.getMessage()));
            }
            return row.getLong(1);
        };
        List<Long> ids = List.of(0L);
        do {
            ids = sql.query(
                    "SELECT id, checksum, body FROM {}pages WHERE id > ? ORDER BY id LIMIT " + READ_AT_ONCE,
                    check,
                    ids.get(ids.size() - 1));
            found.forEach(problems);
            found.clear();
        } while (ids.size() == READ_AT_ONCE);
    }
}
