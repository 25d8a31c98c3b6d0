package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.ReadOnlyException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.seal.Credentials;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.PageSet;
import dev.larchdb.engine.internal.storage.Storage;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * One instance's use of the tables. Every append is as durable as the server makes a commit.
 *
 * <p>As a {@link Storage} it publishes, prunes and sweeps as if it were alone. An instance that has peers does those
 * through {@link #lease()}, {@link #roots()} and {@link #pages()}.
 */
public final class JdbcStorage implements Storage {
    /** How to reach a database's tables, and how long an instance may be silent. */
    public record Settings(Connector connector, String prefix, Duration lease) {}

    /** The newest checkpoint's generation, and the oldest that any running instance uses. */
    public record Status(long latest, long oldestInUse) {}

    private static final String NO_RIGHT = "42501";

    private final Sql sql;
    private final boolean readOnly;
    private final Lease lease;
    private final CommitTable log;
    private final PageTable pages;
    private final RootTables roots;
    private final AtomicBoolean closed = new AtomicBoolean();

    private JdbcStorage(Settings settings, boolean readOnly) {
        this.sql = new Sql(settings.connector, settings.prefix, settings.lease);
        this.readOnly = readOnly;
        this.lease = new Lease(sql, settings.lease, readOnly);
        this.log = new CommitTable(sql, lease);
        this.pages = new PageTable(sql, lease);
        this.roots = new RootTables(sql, lease);
    }

    /** Joins a database as its bytes, which takes no key. */
    public static JdbcStorage open(Settings settings, boolean readOnly) {
        return open(settings, readOnly, null);
    }

    /**
     * Joins a database, whose tables are made if they are missing and {@code readOnly} is not set. Before it changes a
     * row, it refuses credentials that would not unlock it.
     */
    public static JdbcStorage open(Settings settings, boolean readOnly, @Nullable Credentials credentials) {
        return join(settings, readOnly, tables -> tables.open(readOnly, credentials));
    }

    private static JdbcStorage join(Settings settings, boolean readOnly, Consumer<Tables> prepare) {
        JdbcStorage storage = new JdbcStorage(settings, readOnly);
        try {
            prepare.accept(new Tables(storage.sql));
            storage.sql.setPatient(true);
            storage.takeFirstLease();
            storage.status();
            return storage;
        } catch (RuntimeException | Error e) {
            storage.sql.close();
            throw e;
        }
    }

    private void takeFirstLease() {
        try {
            lease.take();
        } catch (StorageException e) {
            if (readOnly && Fault.stateOf(e.getCause()).equals(NO_RIGHT)) {
                throw new StorageException(sql.expand("""
                        The database in the tables {}* cannot be read with SELECT alone. Even a read-only instance \
                        writes a lease, which keeps other instances from freeing what it is reading. These rights \
                        are enough, and reach none of the data: \
                        GRANT INSERT, UPDATE, DELETE ON {}instances, {}turns TO <user>; \
                        GRANT UPDATE (instances) ON {}state TO <user>"""), e);
            }
            throw e;
        }
        pages.startLease();
        log.resume();
    }

    /** Tells whether there is a database in the tables, and creates none. */
    public static boolean exists(Settings settings) {
        Sql sql = new Sql(settings.connector, settings.prefix, settings.lease);
        try {
            return new Tables(sql).exist();
        } finally {
            sql.close();
        }
    }

    /** Makes new tables and has them filled. Nobody can open them before that has ended, and a failure drops them. */
    public static long fill(Settings settings, ToLongFunction<JdbcStorage> filler) {
        try (JdbcStorage storage = join(settings, false, Tables::beginFilling)) {
            Tables tables = new Tables(storage.sql);
            long result;
            try {
                result = filler.applyAsLong(storage);
            } catch (RuntimeException | Error e) {
                try {
                    storage.closed.set(true);
                    tables.drop();
                } catch (StorageException dropping) {
                    e.addSuppressed(dropping);
                } finally {
                    storage.sql.close();
                }
                throw e;
            }
            tables.endFilling(storage.checkpoint());
            return result;
        }
    }

    public Lease lease() {
        return lease;
    }

    public CommitTable log() {
        return log;
    }

    public PageTable pages() {
        return pages;
    }

    public RootTables roots() {
        return roots;
    }

    /** Takes a lease in place of one that was released. Under it, no page of the old one counts unless a root reaches it. */
    public void rejoin() {
        if (lease.loss() != null) {
            // A restore may be under way, or may have brought anything.
            new Tables(sql).open(true, null);
        }
        lease.take();
        pages.startLease();
    }

    /** Finds out whether the trouble is over, if there is any. Only a real write shows that the standby answers. */
    public void probe() {
        if (sql.trouble() != null) {
            lease.witness().write("");
            sql.rehearseRefused();
        }
    }

    /** Throws if the server has been waited for in vain since a time, so that a queue does not do so one by one. */
    public void requireNoOutageSince(long nanoTime) {
        sql.requireNoOutageSince(nanoTime);
    }

    /** Looks at what other instances have done, which also brings the sizes up to date. */
    public Status status() {
        log.bounds();
        return sql.query("""
                        SELECT (SELECT max(generation) FROM {}checkpoints),
                            (SELECT min(generation) FROM {}instances WHERE expires >= now()), page_bytes FROM {}state
                        """, row -> {
                    pages.noteBytes(row.getLong(3));
                    return new Status(row.getLong(1), row.getLong(2));
                })
                .get(0);
    }

    /** Takes ids that lie above the given one and that no instance has taken, and returns the last of them. */
    public long reserveIds(byte[] sequence, long above, long count) {
        return lease.witness()
                .write("""
                        given AS (INSERT INTO {}sequences AS s SELECT ?, ? FROM intact ON CONFLICT (name)
                            DO UPDATE SET reserved = GREATEST(s.reserved + ?, excluded.reserved) RETURNING reserved)
                        """, "SELECT reserved FROM given", row -> row.getLong(1), sequence, above + count, count)
                .get(0);
    }

    @Override
    public long firstCommit() {
        return log.bounds().first();
    }

    @Override
    public long lastCommit() {
        return log.bounds().last();
    }

    @Override
    public void startAfter(long commit) {
        requireWritable();
        log.startAfter(commit);
    }

    @Override
    public boolean append(List<LogRecord> commits, boolean sync) {
        requireWritable();
        return commits.isEmpty() || (LogRecord.continues(commits.get(0).number() - 1, commits) && log.append(commits));
    }

    @Override
    public void syncLog() {}

    @Override
    public List<LogRecord> read(long from, int maxBytes) {
        return log.read(from, maxBytes);
    }

    @Override
    public void prune(long before) {
        requireWritable();
        log.prune(lease.number(), before);
    }

    @Override
    public long newPageId() {
        return pages.newId();
    }

    @Override
    public void putPage(long id, byte[] page) {
        requireWritable();
        pages.put(id, page);
    }

    @Override
    public byte[] getPage(long id) {
        return pages.get(id);
    }

    @Override
    public List<byte[]> getPages(List<Long> ids) {
        return pages.get(ids);
    }

    @Override
    public String placeOfPage(long id) {
        return pages.placeOf(id);
    }

    @Override
    public void syncPages() {
        pages.send();
    }

    @Override
    public void sweep(PageSet live, long below, boolean thorough) {
        requireWritable();
        pages.sweep(lease.number(), id -> id >= below || live.contains(id));
    }

    @Override
    public void publish(byte[] checkpoint) {
        requireWritable();
        pages.send();
        while (!roots.publish(lease.number(), roots.latest().number(), checkpoint)) {
            // The reply was lost, and publishing the same again does no harm.
        }
    }

    @Override
    public void replaceCheckpoint(byte @Nullable [] expected, byte[] checkpoint) {
        requireWritable();
        RootTables.Root latest = roots.latest();
        if (Arrays.equals(latest.body(), expected)) {
            roots.publish(lease.number(), latest.number(), checkpoint);
        }
    }

    @Override
    public byte @Nullable [] checkpoint() {
        return roots.latest().body();
    }

    @Override
    public void reserve(long bytes) {}

    @Override
    public void requireRoom() {}

    @Override
    public @Nullable RuntimeException trouble() {
        return sql.trouble();
    }

    @Override
    public long logBytes() {
        return log.bytes();
    }

    @Override
    public long pageBytes() {
        return pages.bytes();
    }

    @Override
    public void verify(Consumer<String> problems) {
        pages.verify(problems);
        try {
            roots.all(RootTables.SPARE_KEY);
            CommitTable.Bounds bounds = log.bounds();
            for (long next = bounds.first(); next <= bounds.last(); ) {
                int count = log.read(next, 1 << 20).size();
                if (count == 0 && firstCommit() <= next) {
                    throw new DamagedDatabaseException(sql.place("commit", next, "commits"), "there is no such row");
                }
                next = count == 0 ? firstCommit() : next + count;
            }
        } catch (DamagedDatabaseException e) {
            problems.accept(String.valueOf(e.getMessage()));
        }
    }

    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            try {
                lease.stopHeartbeat();
                sql.setPatient(false);
                lease.release();
                lease.witness().leave();
            } catch (StorageException e) {
                System.getLogger(JdbcStorage.class.getName())
                        .log(Level.WARNING, "The lease could not be given back, and will expire. " + e.getMessage());
            } finally {
                sql.close();
            }
        }
    }

    private void requireWritable() {
        if (readOnly) {
            throw new ReadOnlyException("The database in " + sql.place() + " was opened read-only.");
        }
    }
}
