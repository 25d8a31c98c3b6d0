package dev.larchdb.data.transaction;

import dev.larchdb.data.transaction.internal.AdoptingTemplate;
import dev.larchdb.data.transaction.internal.BoundTransaction;
import dev.larchdb.data.transaction.internal.Failures;
import dev.larchdb.engine.Isolation;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.error.DeadlockException;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.error.LockNotAvailableException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.CannotCreateTransactionException;
import org.springframework.transaction.NoTransactionException;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.interceptor.TransactionAttribute;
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
 * <p>A transaction leaves its thread as it commits, so what an after-commit callback writes is a commit of its own.
 */
public final class LarchTransactionManager extends AbstractPlatformTransactionManager
        implements ResourceTransactionManager {
    private static final long serialVersionUID = 1L;
    private static final String BULK = "larch:bulk";
    private static final String QUEUED = "larch:queued";

    private final transient LarchDatabase database;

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
        BoundTransaction bound;
        try {
            bound = definition.isReadOnly()
                    ? new BoundTransaction(database.snapshot())
                    : new BoundTransaction(begin(definition));
        } catch (DeadlockException | LockNotAvailableException e) {
            throw Failures.translate(e);
        } catch (LarchException | IllegalStateException e) {
            throw new CannotCreateTransactionException("A Larch transaction could not begin. " + e.getMessage(), e);
        }
        int timeout = determineTimeout(definition);
        if (timeout != TransactionDefinition.TIMEOUT_DEFAULT) {
            bound.setTimeoutInSeconds(timeout);
        }
        ((TransactionObject) transaction).attach(bound);
    }

    private Transaction begin(TransactionDefinition definition) {
        if (definition instanceof AdoptingTemplate adopting) {
            return adopting.transaction();
        }
        int level = definition.getIsolationLevel();
        boolean serializable = level == TransactionDefinition.ISOLATION_DEFAULT
                || level == TransactionDefinition.ISOLATION_SERIALIZABLE;
        Collection<String> labels =
                definition instanceof TransactionAttribute attribute ? attribute.getLabels() : List.of();
        int timeout = determineTimeout(definition);
        if (serializable && labels.isEmpty() && timeout == TransactionDefinition.TIMEOUT_DEFAULT) {
            return database.begin();
        }
        TransactionOptions how = TransactionOptions.defaults()
                .isolation(serializable ? Isolation.SERIALIZABLE : Isolation.SNAPSHOT)
                .bulk(labels.contains(BULK))
                .queued(labels.contains(QUEUED));
        Duration limit = Duration.ofSeconds(timeout);
        boolean sooner = timeout >= 0 && limit.compareTo(database.options().lockTimeout()) < 0;
        return database.begin(sooner ? how.lockTimeout(limit) : how);
    }

    @Override
    protected Object doSuspend(Object transaction) {
        return ((TransactionObject) transaction).detach();
    }

    @Override
    protected void doResume(@Nullable Object transaction, Object suspended) {
        ((BoundTransaction) suspended).bind(database);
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
        ((TransactionObject) transaction).end();
    }

    private static TransactionObject objectOf(DefaultTransactionStatus status) {
        return (TransactionObject) status.getTransaction();
    }
}
