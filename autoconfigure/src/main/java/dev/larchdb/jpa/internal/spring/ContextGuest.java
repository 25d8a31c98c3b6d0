package dev.larchdb.jpa.internal.spring;

import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.data.transaction.internal.BoundTransaction;
import dev.larchdb.data.transaction.internal.Guest;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.internal.space.Door;
import dev.larchdb.jpa.internal.Conversation;
import dev.larchdb.jpa.internal.LarchEntityManager;
import dev.larchdb.jpa.internal.transaction.JpaTransaction;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.RollbackException;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.support.DataAccessUtils;
import org.springframework.orm.ObjectOptimisticLockingFailureException;
import org.springframework.orm.jpa.EntityManagerFactoryInfo;
import org.springframework.orm.jpa.EntityManagerFactoryUtils;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.orm.jpa.JpaDialect;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionSystemException;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * The persistence context of one transaction of Larch's manager. As with Spring's {@code JpaTransactionManager}, it is the
 * one that open-in-view has bound to the thread if there is one, and otherwise a new one that is closed afterwards.
 */
public final class ContextGuest implements Guest {
    private final EntityManagerFactory factory;
    private final JpaTransaction transaction;
    private final EntityManagerHolder holder;
    private final Conversation conversation;

    /** What was bound before: this holder, or that of a transaction whose after-commit callbacks are running. */
    private final @Nullable EntityManagerHolder earlier;

    private ContextGuest(
            EntityManagerFactory factory,
            LarchDatabase database,
            BoundTransaction bound,
            TransactionDefinition definition) {
        this.factory = factory;
        this.transaction = JpaTransaction.in(database, bound, definition);
        this.earlier = (EntityManagerHolder) TransactionSynchronizationManager.getResource(factory);
        this.holder = earlier != null && !earlier.isSynchronizedWithTransaction()
                ? earlier
                : new EntityManagerHolder(((EntityManagerFactoryInfo) factory).createNativeEntityManager(null));
        this.conversation =
                holder.getEntityManager().unwrap(LarchEntityManager.class).conversation();
    }

    /** Gives each transaction of a manager a context of a factory, which must be Spring's proxy of Larch's. */
    public static void invite(LarchTransactionManager manager, Supplier<EntityManagerFactory> factory) {
        Guest.Source source = new Guest.Source() {
            @Override
            public void prepare() {
                Objects.requireNonNull(factory.get());
            }

            @Override
            public Guest join(BoundTransaction bound, TransactionDefinition definition) {
                ContextGuest guest = new ContextGuest(factory.get(), manager.getResourceFactory(), bound, definition);
                guest.enter();
                return guest;
            }
        };
        Door.open(() -> Door.toMethod(LarchTransactionManager.class, "invite", void.class, Guest.Source.class)
                .invokeWithArguments(manager, source));
    }

    @Override
    public void suspend() {
        TransactionSynchronizationManager.unbindResource(factory);
    }

    @Override
    public void resume() {
        TransactionSynchronizationManager.bindResource(factory, holder);
    }

    @Override
    public void flush() {
        try {
            entities().flush();
        } catch (RuntimeException e) {
            throw DataAccessUtils.translateIfNecessary(e, dialect());
        }
    }

    @Override
    public void beforeSavepoint() {
        if (!transaction.isReadOnly()) {
            flush();
        }
    }

    @Override
    public void afterRollbackToSavepoint() {
        entities().clear();
        if (transaction.hasWrittenBesideSnapshot()) {
            transaction.setRollbackOnly();
        }
    }

    @Override
    public void commit() {
        try {
            conversation.beforeCommit();
        } catch (RuntimeException e) {
            DataAccessException known =
                    e instanceof DataAccessException own ? own : dialect().translateExceptionIfPossible(e);
            throw known != null
                    ? known
                    : new TransactionSystemException(
                            "Could not commit JPA transaction",
                            new RollbackException(String.valueOf(e.getMessage()), e));
        }
        try {
            transaction.commit();
        } catch (ConflictException e) {
            throw new ObjectOptimisticLockingFailureException(String.valueOf(e.getMessage()), e);
        }
    }

    @Override
    public void ended(boolean committed) {
        transaction.rollback();
        conversation.end(committed);
    }

    @Override
    public void leave() {
        holder.clear();
        if (isOwn()) {
            TransactionSynchronizationManager.unbindResourceIfPossible(factory);
            if (earlier != null) {
                TransactionSynchronizationManager.bindResource(factory, earlier);
            }
            EntityManagerFactoryUtils.closeEntityManager(entities());
        }
    }

    private void enter() {
        conversation.join(transaction);
        holder.setSynchronizedWithTransaction(true);
        if (isOwn()) {
            if (earlier != null) {
                suspend();
            }
            resume();
        }
    }

    @SuppressWarnings("ReferenceEquality") // Holders are what they are.
    private boolean isOwn() {
        return holder != earlier;
    }

    private EntityManager entities() {
        return holder.getEntityManager();
    }

    private JpaDialect dialect() {
        return Objects.requireNonNull(((EntityManagerFactoryInfo) factory).getJpaDialect());
    }
}
