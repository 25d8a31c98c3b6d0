package dev.larchdb.data.transaction.internal;

import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DeadlockException;
import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.HistoryUnavailableException;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.error.LockNotAvailableException;
import dev.larchdb.engine.error.NoSuchEntityException;
import dev.larchdb.engine.error.ReplicaConflictException;
import dev.larchdb.engine.error.StaleVersionException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.error.UndoRefusedException;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DataRetrievalFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.OptimisticLockingFailureException;
import org.springframework.dao.PessimisticLockingFailureException;

/** Gives each of the engine's failures its place in Spring's hierarchy, with the same message. */
public final class Failures {
    private Failures() {}

    public static DataAccessException translate(LarchException failure) {
        String message = failure.getMessage();
        // Two updates of a versioned entity meet at the commit, where code written for JPA expects this subclass.
        if (failure instanceof ConflictException || failure instanceof StaleVersionException) {
            return new OptimisticLockingFailureException(message, failure);
        }
        if (failure instanceof DeadlockException) {
            return new PessimisticLockingFailureException(message, failure);
        }
        if (failure instanceof LockNotAvailableException) {
            return new CannotAcquireLockException(message, failure);
        }
        if (failure instanceof DuplicateValueException) {
            return new DuplicateKeyException(message, failure);
        }
        if (failure instanceof BrokenLinkException || failure instanceof UndoRefusedException) {
            return new DataIntegrityViolationException(message, failure);
        }
        if (failure instanceof NoSuchEntityException || failure instanceof HistoryUnavailableException) {
            return new DataRetrievalFailureException(message, failure);
        }
        if (failure instanceof StorageException) {
            return new DataAccessResourceFailureException(message, failure);
        }
        return new InvalidDataAccessApiUsageException(message, failure);
    }

    /** Tells whether a commit that failed in this way may have been stored all the same. */
    public static boolean leavesOutcomeOpen(RuntimeException failure) {
        return failure instanceof StorageException
                && !(failure instanceof DiskFullException || failure instanceof ReplicaConflictException);
    }
}
