package dev.larchdb.jpa.internal.spring;

import dev.larchdb.data.transaction.internal.Beginning;
import dev.larchdb.data.transaction.internal.BoundTransaction;
import dev.larchdb.data.transaction.internal.Failures;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.jpa.internal.LarchEntityManager;
import dev.larchdb.jpa.internal.error.ConstraintException;
import dev.larchdb.jpa.internal.error.DetachedEntityException;
import dev.larchdb.jpa.internal.transaction.JpaTransaction;
import jakarta.persistence.EntityExistsException;
import jakarta.persistence.EntityManager;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.PessimisticLockException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.orm.ObjectOptimisticLockingFailureException;
import org.springframework.orm.jpa.DefaultJpaDialect;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Gives failures the classes that they have with Hibernate, and serves an application's own {@code JpaTransactionManager}. */
public final class LarchJpaDialect extends DefaultJpaDialect {
    private static final long serialVersionUID = 1L;

    private final transient LarchDatabase database;
    private final transient Function<Object, @Nullable Object> ids;

    /** {@code ids} gives the id of an entity. */
    public LarchJpaDialect(LarchDatabase database, Function<Object, @Nullable Object> ids) {
        this.database = database;
        this.ids = ids;
    }

    @Override
    public @Nullable Object beginTransaction(EntityManager entities, TransactionDefinition definition) {
        BoundTransaction begun = new Beginning(database, definition, definition.getTimeout()).begin(true);
        try {
            entities.unwrap(LarchEntityManager.class)
                    .conversation()
                    .join(JpaTransaction.in(database, begun, definition));
        } catch (RuntimeException e) {
            begun.close();
            throw e;
        }
        return null;
    }

    /** Spring calls this for a context that no transaction manager has made, and that nothing would flush. */
    @Override
    public @Nullable Object prepareTransaction(EntityManager entities, boolean readOnly, @Nullable String name) {
        if (!readOnly
                && TransactionSynchronizationManager.isActualTransactionActive()
                && BoundTransaction.current(database) != null) {
            throw new IllegalTransactionStateException("JPA cannot take part in this Larch transaction, which the"
                    + " application's transactionManager has not begun. Do all the work in one method that is"
                    + " @Transactional with that manager.");
        }
        return null;
    }

    @Override
    public @Nullable DataAccessException translateExceptionIfPossible(RuntimeException failure) {
        String message = String.valueOf(failure.getMessage());
        if (failure instanceof ConstraintException) {
            return new DataIntegrityViolationException(message, failure);
        } else if (failure instanceof DetachedEntityException) {
            return new InvalidDataAccessApiUsageException(message, failure);
        } else if (failure instanceof EntityExistsException) {
            return new DuplicateKeyException(message, failure);
        } else if (failure instanceof OptimisticLockException stale) {
            Object entity = stale.getEntity();
            Object id = entity == null ? null : ids.apply(entity);
            return entity == null || id == null
                    ? new ObjectOptimisticLockingFailureException(message, failure)
                    : new ObjectOptimisticLockingFailureException(
                            entity.getClass().getName(), id, message, failure);
        } else if (failure instanceof PessimisticLockException) {
            return new CannotAcquireLockException(message, failure);
        } else if (failure instanceof PersistenceException && failure.getCause() instanceof StorageException storage) {
            return Failures.translate(storage);
        }
        return super.translateExceptionIfPossible(failure);
    }
}
