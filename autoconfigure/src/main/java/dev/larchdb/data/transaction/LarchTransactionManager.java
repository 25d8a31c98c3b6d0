package dev.larchdb.data.transaction;

import dev.larchdb.data.transaction.internal.Beginning;
import dev.larchdb.data.transaction.internal.BoundTransaction;
import dev.larchdb.data.transaction.internal.Guest;
import dev.larchdb.engine.LarchDatabase;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.NoTransactionException;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.transaction.support.ResourceTransactionManager;

/**
 * Runs Spring's transactions on a Larch database.
 *
 * <p>The default isolation is serializable, and every lower level gives snapshot isolation. A transaction
 * that loses a conflict fails at its commit with a {@code ConcurrencyFailureException}, has stored nothing,
 * and may be run again. A read-only transaction is one snapshot, refuses writes and never conflicts. {@code NESTED} is
 * a savepoint.
 *
 * <p>A transaction that begins with {@code @Transactional(label = "larch:bulk")} has no limit on its size. One with
 * the label {@code larch:queued} takes a turn: other commits wait for it, so it cannot lose a conflict.
 *
 * <p>Where Larch is the JPA provider, the same transaction has a persistence context. That reads what is committed,
 * unless the isolation is {@code REPEATABLE_READ} or {@code SERIALIZABLE}.
 *
 * <p>A transaction leaves its thread as it commits, so what an after-commit callback writes is a commit of its own.
 */
public final class LarchTransactionManager extends AbstractPlatformTransactionManager
        implements ResourceTransactionManager {
    private static final long serialVersionUID = 1L;

    private final transient LarchDatabase database;
    private transient volatile Guest.@Nullable Source guests;

    public LarchTransactionManager(LarchDatabase database) {
        this.database = Objects.requireNonNull(database, "database");
        setNestedTransactionAllowed(true);
        // A timeout that is noticed at the commit is a rollback, and synchronizations are told so.
        setRollbackOnCommitFailure(true);
    }

    @Override
    public LarchDatabase getResourceFactory() {
        return database;
    }

    /**
     * Says in the history who made the current transaction's commit, and why. Null leaves either as it was.
     *
     * @throws NoTransactionException if this thread has no transaction on the database
     */
    public void describeCommit(@Nullable String user, @Nullable String note) {
        BoundTransaction bound = BoundTransaction.current(database);
        if (bound == null) {
            throw new NoTransactionException(
                    "There is no Larch transaction to describe. Call describeCommit inside a @Transactional method.");
        }
        if (user != null) {
            bound.nameUser(user);
        }
        if (note != null) {
            bound.forWriting().setNote(note);
        }
    }

    // The JPA provider calls this through a door.
    void invite(Guest.Source source) {
        guests = source;
    }

    @Override
    protected Object doGetTransaction() {
        return new TransactionObject(database);
    }

    @Override
    protected boolean isExistingTransaction(Object transaction) {
        return ((TransactionObject) transaction).exists();
    }

    @Override
    protected void doBegin(Object transaction, TransactionDefinition definition) {
        Guest.Source source = guests;
        if (source != null) {
            source.prepare();
        }
        BoundTransaction bound =
                new Beginning(database, definition, determineTimeout(definition)).begin(source != null);
        if (source != null) {
            try {
                bound.host(source.join(bound, definition));
            } catch (RuntimeException | Error e) {
                bound.close();
                throw e;
            }
        }
        ((TransactionObject) transaction).attach(bound);
    }

    @Override
    protected Object doSuspend(Object transaction) {
        return ((TransactionObject) transaction).detach();
    }

    @Override
    protected void doResume(@Nullable Object transaction, Object suspended) {
        BoundTransaction bound = (BoundTransaction) suspended;
        bound.bind(database);
        bound.tellGuest(Guest::resume);
    }

    @Override
    protected void doCommit(DefaultTransactionStatus status) {
        objectOf(status).commit();
    }

    @Override
    protected void doRollback(DefaultTransactionStatus status) {
        objectOf(status).rollback();
    }

    @Override
    protected void doSetRollbackOnly(DefaultTransactionStatus status) {
        objectOf(status).setRollbackOnly();
    }

    @Override
    protected void doCleanupAfterCompletion(Object transaction) {
        ((TransactionObject) transaction).cleanUp();
    }

    private static TransactionObject objectOf(DefaultTransactionStatus status) {
        return (TransactionObject) status.getTransaction();
    }
}
