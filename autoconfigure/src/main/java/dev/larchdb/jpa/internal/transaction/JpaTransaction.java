package dev.larchdb.jpa.internal.transaction;

import dev.larchdb.data.transaction.internal.Beginning;
import dev.larchdb.data.transaction.internal.BoundTransaction;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.Door;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.transaction.CommittedKeys;
import dev.larchdb.engine.internal.transaction.TransactionKeys;
import java.lang.invoke.MethodHandle;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionDefinition;

/**
 * The transaction that a persistence context reads and writes in. It throws the engine's exceptions.
 *
 * <p>At read committed each call of {@link #reading} or {@link #writing} begins a statement, which sees every commit so
 * far. Keys that were handed out earlier stay usable, and those that were frozen go on showing what they showed.
 *
 * <p>Spring's read-only transaction is a snapshot, which serves until somebody commits or the context writes after all.
 * From then on the context has a transaction of its own beside it.
 */
public final class JpaTransaction {
    private static final MethodHandle WITHOUT_TURN =
            Door.toMethod(LarchDatabase.class, "beginWithoutTurn", Transaction.class);

    private final LarchDatabase database;
    private final BoundTransaction bound;
    private final boolean readCommitted;
    private @Nullable Transaction own;
    private @Nullable TransactionKeys keys;
    private @Nullable CommittedKeys committed;
    private int locks;
    private boolean written;
    private boolean ended;

    /** {@code readCommitted} is false for the isolation that the bound transaction has. That must not be a snapshot. */
    JpaTransaction(LarchDatabase database, BoundTransaction bound, boolean readCommitted) {
        this.database = database;
        this.bound = bound;
        this.readCommitted = readCommitted;
    }

    /** Begins a resource-local transaction at read committed, which no thread is bound to. */
    public static JpaTransaction begin(LarchDatabase database) {
        return new JpaTransaction(database, new BoundTransaction(database.begin()), true);
    }

    /** Takes part in a transaction that was begun for one of Spring's definitions. */
    public static JpaTransaction in(LarchDatabase database, BoundTransaction bound, TransactionDefinition definition) {
        return new JpaTransaction(database, bound, !Beginning.asksForOneState(definition));
    }

    public Keys reading() {
        if (!readCommitted) {
            return Keys.of(bound.forReading());
        }
        if (keys == null && bound.forReading() instanceof Snapshot snapshot && isLatest(snapshot)) {
            return Keys.of(snapshot);
        }
        return caughtUp().unchecked();
    }

    /** Returns keys without a limit on the size of their changes. At read committed, each write waits for its locks. */
    public KeyEditor writing() {
        keys().liftSizeLimit();
        written = true;
        return readCommitted ? caughtUp() : keys();
    }

    /** Waits for an entity's lock. Reads then see the entity as it is now. */
    public void lock(StoredType type, Object storedId) {
        byte[] entity = type.rowPrefix(storedId);
        if (readCommitted) {
            committed().lock(entity);
        } else if (++locks < KeyEditor.MAX_LOCKS) {
            keys().locking(
                            true,
                            found -> {
                                found.accept(entity);
                                return true;
                            },
                            stale -> {});
        }
    }

    public void lock(StoredType type, Object storedId, Duration timeout) {
        withLockTimeout(timeout, () -> {
            lock(type, storedId);
            return true;
        });
    }

    /** Runs work whose waits for locks have a timeout of their own. When that one passes, the transaction stays open. */
    public <T> T withLockTimeout(Duration timeout, Supplier<T> work) {
        return keys().withLockTimeout(timeout, work);
    }

    /** Tells whether the transaction was declared read-only, which only means that nothing is flushed unasked. */
    public boolean isReadOnly() {
        return bound.isReadOnly();
    }

    /** Tells whether neither a commit nor a rollback has been asked for. A deadlock leaves it rollback-only. */
    public boolean isActive() {
        return !ended;
    }

    public void setRollbackOnly() {
        bound.setRollbackOnly();
    }

    public boolean isRollbackOnly() {
        return bound.isRollbackOnly() || (!ended && keys != null && !keys.isOpen());
    }

    /** Tells whether there may be changes that no savepoint of the bound transaction covers. */
    public boolean hasWrittenBesideSnapshot() {
        return written && own != null;
    }

    /** Commits. The transaction has ended afterwards, whatever the outcome. */
    public void commit() {
        try {
            if (own != null) {
                own.commit();
            }
            bound.commit();
        } finally {
            rollback();
        }
    }

    public void rollback() {
        ended = true;
        if (own != null) {
            own.close();
        }
        bound.close();
    }

    private boolean isLatest(Snapshot snapshot) {
        try (Snapshot latest = database.snapshot()) {
            return Keys.of(latest).commit() == Keys.of(snapshot).commit();
        }
    }

    private CommittedKeys caughtUp() {
        CommittedKeys view = committed();
        view.catchUp();
        return view;
    }

    private CommittedKeys committed() {
        TransactionKeys all = keys();
        if (committed == null) {
            committed = all.readCommitted();
        }
        return committed;
    }

    private TransactionKeys keys() {
        Object space = bound.forReading();
        if (keys == null) {
            if (space instanceof Transaction shared) {
                keys = (TransactionKeys) KeyEditor.of(shared);
            } else if (ended) {
                throw new IllegalStateException("This transaction has ended.");
            } else {
                own = Door.open(() -> (Transaction) WITHOUT_TURN.invokeExact(database));
                keys = (TransactionKeys) KeyEditor.of(own);
            }
        }
        return keys;
    }
}
