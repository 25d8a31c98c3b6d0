package dev.larchdb.data.transaction.internal;

import dev.larchdb.engine.History;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.item.ItemSpace;
import java.time.Instant;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.transaction.UnexpectedRollbackException;

/**
 * Runs reads and writes in the thread's transaction if it has one, and on their own otherwise, and reports the
 * engine's failures as Spring's.
 *
 * <p>An instance pins nothing and may be shared, so a lazy link can keep the one that it was loaded through.
 */
public final class DatabaseAccess {
    private static final long PRESENT = -1;
    private static final TransactionOptions BULK = TransactionOptions.defaults().bulk(true);

    private final LarchDatabase database;
    private final long commit;
    private volatile Supplier<@Nullable String> user = () -> null;
    private volatile @Nullable Runnable beforeUse;

    public DatabaseAccess(LarchDatabase database) {
        this(database, PRESENT);
    }

    private DatabaseAccess(LarchDatabase database, long commit) {
        this.database = database;
        this.commit = commit;
    }

    public LarchDatabase database() {
        return database;
    }

    /** Sets who is asked, at a transaction's first write, for the user of its commit. */
    public void nameCommitsBy(Supplier<@Nullable String> user) {
        this.user = user;
    }

    /** Sets what must be done before any data is read or written, or clears it. */
    public void beforeUse(@Nullable Runnable preparation) {
        beforeUse = preparation;
    }

    /** Does what {@link #beforeUse} has left to do. */
    public void prepare() {
        Runnable preparation = beforeUse;
        if (preparation != null) {
            preparation.run();
        }
    }

    /** Returns the thread's transaction, which is a snapshot if it is read-only. The past has none. */
    public @Nullable ItemSpace current() {
        prepare();
        BoundTransaction bound = commit == PRESENT ? BoundTransaction.current(database) : null;
        return bound == null ? null : bound.forReading();
    }

    public <T extends @Nullable Object> T read(Function<ItemSpace, T> work) {
        try {
            ItemSpace current = current();
            if (current != null) {
                return work.apply(current);
            }
            try (Snapshot snapshot = snapshot()) {
                return work.apply(snapshot);
            }
        } catch (LarchException e) {
            throw Failures.translate(e);
        }
    }

    /** Writes all or nothing. Outside a transaction the work runs again if it loses a conflict. */
    public <T extends @Nullable Object> T write(Function<Transaction, T> work) {
        return write(TransactionOptions.defaults(), work);
    }

    /** Writes as {@link #write(Function)} does, but outside a transaction with no limit on the size. */
    public <T extends @Nullable Object> T writeAnySize(Function<Transaction, T> work) {
        return write(BULK, work);
    }

    /** Writes as {@link #write(Function)} does. The options apply only if the thread has no transaction. */
    public <T extends @Nullable Object> T write(TransactionOptions options, Function<Transaction, T> work) {
        if (commit != PRESENT) {
            throw new InvalidDataAccessApiUsageException("This is the database as of commit " + commit
                    + ", which cannot be changed. Write through the template or repository that asOf was called on.");
        }
        prepare();
        try {
            BoundTransaction bound = BoundTransaction.current(database);
            if (bound == null) {
                return database.writeAndGet(options, transaction -> asCurrent(transaction, work));
            }
            Transaction transaction = bound.forWriting();
            bound.nameUserOnce(user);
            return KeyEditor.of(transaction).atomically(() -> work.apply(transaction));
        } catch (LarchException e) {
            throw Failures.translate(e);
        }
    }

    /** Opens a lazy stream. Outside a transaction it holds one snapshot until it is closed, used up or unreachable. */
    public <T> Stream<T> stream(Function<ItemSpace, Stream<T>> source) {
        return translating(() -> {
            ItemSpace current = current();
            if (current != null) {
                return HeldStream.of(() -> source.apply(current), () -> {});
            }
            Snapshot snapshot = snapshot();
            return HeldStream.of(() -> source.apply(snapshot), snapshot::close);
        });
    }

    /** Returns access to the database as it was after a commit, which history must still retain. */
    public DatabaseAccess asOf(long commit) {
        prepare();
        return translating(() -> {
            History history = database.history();
            if (commit < history.oldest() || commit > history.latest()) {
                // This says how far back history goes.
                history.snapshotAt(commit).close();
            }
            return new DatabaseAccess(database, commit);
        });
    }

    public DatabaseAccess asOf(Instant time) {
        prepare();
        return translating(() -> new DatabaseAccess(database, database.history().commitAt(time)));
    }

    public DatabaseAccess present() {
        return commit == PRESENT ? this : new DatabaseAccess(database);
    }

    public OptionalLong pastCommit() {
        return commit == PRESENT ? OptionalLong.empty() : OptionalLong.of(commit);
    }

    /** Runs work that calls the engine directly. */
    public static <T extends @Nullable Object> T translating(Supplier<T> work) {
        try {
            return work.get();
        } catch (LarchException e) {
            throw Failures.translate(e);
        }
    }

    private Snapshot snapshot() {
        return commit == PRESENT ? database.snapshot() : database.history().snapshotAt(commit);
    }

    // Callbacks and lazy links that the work touches must see what it has written so far.
    private <T extends @Nullable Object> T asCurrent(Transaction transaction, Function<Transaction, T> work) {
        BoundTransaction bound = new BoundTransaction(transaction);
        bound.bind(database);
        try {
            bound.nameUserOnce(user);
            T result = work.apply(transaction);
            if (bound.isRollbackOnly()) {
                throw new UnexpectedRollbackException(
                        "Nothing was written, because a @Transactional method that ran during the write failed.");
            }
            return result;
        } finally {
            bound.unbind(database);
        }
    }
}
