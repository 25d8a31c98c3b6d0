package dev.larchdb.data.transaction.internal;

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
import org.springframework.transaction.CannotCreateTransactionException;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.interceptor.TransactionAttribute;

/** Begins the transaction that one of Spring's definitions asks for, with a timeout in seconds. */
public record Beginning(LarchDatabase database, TransactionDefinition definition, int timeout) {
    private static final String BULK = "larch:bulk";
    private static final String QUEUED = "larch:queued";

    /** Tells whether a definition asks that all reads of the JPA provider see one state. */
    public static boolean asksForOneState(TransactionDefinition definition) {
        return definition.getIsolationLevel() >= TransactionDefinition.ISOLATION_REPEATABLE_READ;
    }

    /** {@code withJpa} says that the provider takes part, which may write in a read-only transaction. */
    public BoundTransaction begin(boolean withJpa) {
        BoundTransaction bound;
        try {
            bound = definition.isReadOnly() && !(withJpa && asksForOneState(definition))
                    ? new BoundTransaction(database.snapshot())
                    : new BoundTransaction(transaction(), definition.isReadOnly());
        } catch (DeadlockException | LockNotAvailableException e) {
            throw Failures.translate(e);
        } catch (LarchException | IllegalStateException e) {
            throw new CannotCreateTransactionException("A Larch transaction could not begin. " + e.getMessage(), e);
        }
        if (timeout != TransactionDefinition.TIMEOUT_DEFAULT) {
            bound.setTimeoutInSeconds(timeout);
        }
        return bound;
    }

    private Transaction transaction() {
        if (definition instanceof AdoptingTemplate adopting) {
            return adopting.transaction();
        }
        int level = definition.getIsolationLevel();
        boolean serializable = level == TransactionDefinition.ISOLATION_DEFAULT
                || level == TransactionDefinition.ISOLATION_SERIALIZABLE;
        Collection<String> labels =
                definition instanceof TransactionAttribute attribute ? attribute.getLabels() : List.of();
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
}
