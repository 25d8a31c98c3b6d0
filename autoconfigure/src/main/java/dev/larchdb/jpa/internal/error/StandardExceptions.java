package dev.larchdb.jpa.internal.error;

import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DeadlockException;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.error.LockNotAvailableException;
import dev.larchdb.engine.error.StaleVersionException;
import dev.larchdb.engine.jpql.internal.syntax.StatementException;
import jakarta.persistence.LockTimeoutException;
import jakarta.persistence.NoResultException;
import jakarta.persistence.NonUniqueResultException;
import jakarta.persistence.OptimisticLockException;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.PessimisticLockException;
import jakarta.persistence.QueryTimeoutException;
import org.springframework.data.mapping.MappingException;

/** Gives each of the engine's failures the exception that the specification has for it, with the same message. */
public final class StandardExceptions {
    private StandardExceptions() {}

    /** Returns any other exception as it is. */
    public static RuntimeException of(RuntimeException failure) {
        String message = String.valueOf(failure.getMessage());
        if (failure instanceof DuplicateValueException || failure instanceof BrokenLinkException) {
            return new ConstraintException(message, failure);
        } else if (failure instanceof ConflictException || failure instanceof StaleVersionException) {
            return new OptimisticLockException(message, failure);
        } else if (failure instanceof DeadlockException || failure instanceof LockNotAvailableException) {
            return new PessimisticLockException(message, failure);
        } else if (failure instanceof StatementException) {
            return new IllegalArgumentException(message, failure);
        }
        return failure instanceof LarchException || failure instanceof MappingException
                ? new PersistenceException(message, failure)
                : failure;
    }

    /** Tells whether an exception leaves its transaction able to commit. */
    public static boolean isHarmless(RuntimeException failure) {
        return failure instanceof NoResultException
                || failure instanceof NonUniqueResultException
                || failure instanceof LockTimeoutException
                || failure instanceof QueryTimeoutException;
    }
}
