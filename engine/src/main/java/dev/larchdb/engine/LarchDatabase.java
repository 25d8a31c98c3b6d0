package dev.larchdb.engine;

import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.ReadOnlyException;
import dev.larchdb.engine.internal.seal.UserKey;
import dev.larchdb.engine.internal.state.Lifecycle;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.file.NewDirectory;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import dev.larchdb.engine.internal.transaction.Attempts;
import dev.larchdb.engine.internal.transaction.Mode;
import dev.larchdb.engine.internal.upkeep.BackupCopy;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An open database. It is safe for any number of threads.
 *
 * <pre>{@code
 * try (LarchDatabase db = LarchDatabase.open(path)) {
 *     db.write(tx -> tx.insert(Item.of("a", 1L)));
 *     long n = db.read(s -> s.count(Item.of("a")));
 * }
 * }</pre>
 *
 * <p>One process owns a directory. Opening it again in the same JVM shares the engine, with the sizes and retention of
 * the first opening, until the last of those databases is closed.
 */
public final class LarchDatabase implements AutoCloseable {
    private final Engine engine;
    private final LarchOptions options;
    private final AtomicBoolean closed = new AtomicBoolean();

    LarchDatabase(Engine engine, LarchOptions options) {
        this.engine = engine;
        this.options = options;
    }

    /** Opens the database in a directory, or creates it. */
    public static LarchDatabase open(Path directory) {
        return open(LarchOptions.at(directory));
    }

    public static LarchDatabase open(LarchOptions options) {
        LarchDatabase db = new LarchDatabase(OpenEngines.acquire(options), options);
        if (!options.readOnly()) {
            Rehearsal.begin();
        }
        return db;
    }

    /** Creates a database that lives on the heap until it is closed. */
    public static LarchDatabase inMemory() {
        return open(LarchOptions.inMemory());
    }

    /** Opens a database on a storage that it has to itself. Without {@code background}, all work happens on the callers' threads. */
    static LarchDatabase open(LarchOptions options, Storage storage, boolean background) {
        return new LarchDatabase(Engine.openSole(options, storage, background), options);
    }

    /** Turns a zip from {@link #backup(OutputStream)} into a database in a directory that is missing or empty. It takes no key. */
    public static void restore(InputStream zip, Path directory) {
        BackupFiles.restore(zip, directory, null);
    }

    /**
     * Turns a zip from {@link #backup(OutputStream)} into a database in a directory, or in tables that do not exist yet.
     * The options must have the key of an encrypted backup, and none for a plain one.
     */
    public static void restore(InputStream zip, LarchOptions target) {
        if (target.isShared()) {
            NewDirectory.scratch(scratch -> {
                BackupFiles.restore(zip, scratch, target.credentials());
                try (LarchDatabase copy =
                        open(LarchOptions.at(scratch).withKeysOf(target).readOnly(true))) {
                    return copy.backup(target);
                }
            });
        } else {
            BackupFiles.restore(zip, directoryOf(target), target.credentials());
        }
    }

    private static Path directoryOf(LarchOptions target) {
        return target.path()
                .orElseThrow(() -> new IllegalArgumentException(
                        "A backup cannot go to memory. Give a directory or JDBC options."));
    }

    /** Returns the database as the latest commit left it. */
    public Snapshot snapshot() {
        Engine open = engine();
        return new EngineSnapshot(open.snapshots, open.history.timeline, open.snapshots.pinLatest());
    }

    /** Begins a serializable transaction. If writers are {@linkplain Writers#QUEUED queued}, it first waits for its turn. */
    public Transaction begin() {
        return begin(TransactionOptions.defaults());
    }

    public Transaction begin(TransactionOptions how) {
        return begin(how, null);
    }

    /** Runs work on a snapshot, which is closed when the work returns. */
    public <T extends @Nullable Object> T read(Function<? super Snapshot, ? extends T> work) {
        try (Snapshot snapshot = snapshot()) {
            return work.apply(snapshot);
        }
    }

    /**
     * Runs work in a transaction and commits, or rolls back if the work throws. After a conflict the work runs again,
     * so it should do nothing outside the transaction. Work that keeps losing gets priority, and so cannot starve.
     *
     * @throws ConflictException only if the work conflicts with commits that it makes or waits for itself, or outlasts
     *     its priority, which is ten seconds at most, dozens of times
     */
    public void write(Consumer<? super Transaction> work) {
        write(TransactionOptions.defaults(), work);
    }

    public void write(TransactionOptions how, Consumer<? super Transaction> work) {
        writeAndGet(how, tx -> {
            work.accept(tx);
            return Boolean.TRUE;
        });
    }

    /** Does as {@link #write(Consumer)}, and returns the result of the run that committed. */
    public <T extends @Nullable Object> T writeAndGet(Function<? super Transaction, ? extends T> work) {
        return writeAndGet(TransactionOptions.defaults(), work);
    }

    public <T extends @Nullable Object> T writeAndGet(
            TransactionOptions how, Function<? super Transaction, ? extends T> work) {
        try (Attempts attempts = engine.transactions.attempts()) {
            while (true) {
                EngineTransaction tx = begin(how, attempts);
                try (tx) {
                    T result = work.apply(tx);
                    if (tx.isOpen() || tx.wasAborted()) {
                        tx.commitAttempt();
                    }
                    return result;
                } catch (RuntimeException e) {
                    if (!tx.mayRunAgain() || !attempts.lost()) {
                        throw e;
                    }
                }
            }
        }
    }

    public History history() {
        return engine().history();
    }

    /** Writes the changed pages now, so that the next opening has no log to replay. This also happens by itself. */
    public void checkpoint() {
        writable().lifecycle.run(() -> engine.checkpointer.checkpoint(false));
    }

    /** Frees all room that no open snapshot, running backup or retained history needs, while the database runs. */
    public void compact() {
        writable().lifecycle.run(() -> engine.compactor.compact(true));
    }

    /** Lets go of all history. What was deleted leaves the disk with the next {@link #compact()}. */
    public void purgeHistory() {
        writable().lifecycle.run(engine::purgeHistory);
    }

    /**
     * Copies the database and its history, while writers go on, into a directory that is missing or empty. The copy can
     * be opened as it is, with the same key if the database is encrypted.
     *
     * @return the commit that the copy ends with
     */
    public long backup(Path directory) {
        return engine().lifecycle.call(() -> BackupFiles.toDirectory(engine.backup(), directory));
    }

    /**
     * Does as {@link #backup(Path)}, into a directory, or into tables that do not exist yet. If the options have a key,
     * the copy is encrypted with that one.
     */
    public long backup(LarchOptions target) {
        UserKey key = target.credentials().key();
        return engine().lifecycle.call(() -> {
            BackupCopy copy = key == null ? engine.backup() : engine.backup().under(key);
            return target.isShared()
                    ? JdbcStorage.fill(target.tables(), copy::toShared)
                    : BackupFiles.toDirectory(copy, directoryOf(target));
        });
    }

    /** Does as {@link #backup(Path)}, into a zip for {@link #restore}. The stream is left open. */
    public long backup(OutputStream zip) {
        return engine().lifecycle.call(() -> BackupFiles.toZip(engine.backup(), zip));
    }

    /** Checks checksums, order, counts, inverses and indexes, and returns the first thousand problems, or none. */
    public List<String> verify() {
        return engine().lifecycle.call(engine::verify);
    }

    public Statistics statistics() {
        return EngineStatistics.of(engine());
    }

    public LarchOptions options() {
        return options;
    }

    /** Waits for the commits under way, and closes. Transactions that have not begun to commit are rolled back. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            OpenEngines.release(engine);
        }
    }

    // The JPA provider calls this through a door, for a transaction that will most likely only read.
    Transaction beginWithoutTurn() {
        return begin(TransactionOptions.defaults(), false, null);
    }

    private EngineTransaction begin(TransactionOptions how, @Nullable Attempts attempts) {
        return begin(how, how.queued() || options.writers() == Writers.QUEUED, attempts);
    }

    private EngineTransaction begin(TransactionOptions how, boolean turn, @Nullable Attempts attempts) {
        Mode mode = new Mode(
                how.isolation() == Isolation.SERIALIZABLE,
                how.bulk(),
                options.readOnly(),
                turn && !options.readOnly(),
                TimeUnit.NANOSECONDS.convert(how.lockTimeout().orElse(options.lockTimeout())));
        boolean sync = options.durability() == Durability.SYNC || engine.options.durability() == Durability.SYNC;
        return new EngineTransaction(engine().transactions.begin(mode, attempts), sync);
    }

    private Engine engine() {
        if (closed.get()) {
            throw Lifecycle.closed();
        }
        return engine;
    }

    private Engine writable() {
        if (options.readOnly()) {
            throw new ReadOnlyException("The database was opened read-only.");
        }
        return engine();
    }
}
