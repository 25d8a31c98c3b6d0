package dev.larchdb.data.transaction;

import dev.larchdb.data.transaction.internal.BoundTransaction;
import dev.larchdb.data.transaction.internal.DatabaseAccess;
import dev.larchdb.data.transaction.internal.Failures;
import dev.larchdb.data.transaction.internal.Guest;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.error.LarchException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.transaction.CannotCreateTransactionException;
import org.springframework.transaction.SavepointManager;
import org.springframework.transaction.support.SmartTransactionObject;

/** What one {@code @Transactional} scope knows of the transaction that it began or joined. */
final class TransactionObject implements SmartTransactionObject, SavepointManager {
    private static final Object NOTHING_TO_UNDO = new Object();

    private final LarchDatabase database;
    private @Nullable BoundTransaction bound;
    private @Nullable DataAccessException unknownOutcome;
    private boolean ended;

    TransactionObject(LarchDatabase database) {
        this.database = database;
        this.bound = BoundTransaction.current(database);
    }

    boolean exists() {
        return bound != null;
    }

    void attach(BoundTransaction begun) {
        begun.bind(database);
        bound = begun;
    }

    BoundTransaction detach() {
        BoundTransaction suspended = bound();
        suspended.unbind(database);
        suspended.tellGuest(Guest::suspend);
        bound = null;
        return suspended;
    }

    void commit() {
        boolean committed = false;
        try {
            Guest guest = bound().guest();
            if (guest == null) {
                bound().commit();
            } else {
                guest.commit();
            }
            committed = true;
        } catch (LarchException e) {
            DataAccessException failure = Failures.translate(e);
            if (Failures.leavesOutcomeOpen(e)) {
                unknownOutcome = failure;
            }
            throw failure;
        } finally {
            end(committed);
        }
    }

    void rollback() {
        end(false);
        // The record may have reached the storage. Failing here is what makes Spring report STATUS_UNKNOWN.
        if (unknownOutcome != null) {
            throw unknownOutcome;
        }
    }

    void cleanUp() {
        try {
            end(false);
        } finally {
            bound().tellGuest(Guest::leave);
        }
    }

    private void end(boolean committed) {
        if (!ended) {
            ended = true;
            bound().unbind(database);
            bound().close();
            bound().tellGuest(guest -> guest.ended(committed));
        }
    }

    @Override
    public void flush() {
        if (bound != null) {
            bound.tellGuest(Guest::flush);
        }
    }

    void setRollbackOnly() {
        bound().setRollbackOnly();
    }

    @Override
    public boolean isRollbackOnly() {
        return bound != null && bound.isRollbackOnly();
    }

    @Override
    public Object createSavepoint() {
        if (isRollbackOnly()) {
            throw new CannotCreateTransactionException(
                    "A nested transaction cannot begin, because its outer transaction is already rollback-only.");
        }
        bound().tellGuest(Guest::beforeSavepoint);
        Transaction transaction = bound().transaction();
        return transaction == null ? NOTHING_TO_UNDO : DatabaseAccess.translating(transaction::savepoint);
    }

    @Override
    public void rollbackToSavepoint(Object savepoint) {
        if (savepoint instanceof Transaction.Savepoint point) {
            Transaction transaction = Objects.requireNonNull(bound().transaction());
            if (!transaction.isOpen()) {
                // A deadlock or a lock's timeout has ended all of it, and its exception is the one to report.
                bound().setRollbackOnly();
                return;
            }
            transaction.rollbackTo(point);
        }
        bound().resetRollbackOnly();
        bound().tellGuest(Guest::afterRollbackToSavepoint);
    }

    @Override
    public void releaseSavepoint(Object savepoint) {
        Transaction transaction = bound().transaction();
        if (savepoint instanceof Transaction.Savepoint point && transaction != null && transaction.isOpen()) {
            transaction.release(point);
        }
    }

    private BoundTransaction bound() {
        return Objects.requireNonNull(bound, "There is no Larch transaction.");
    }
}
