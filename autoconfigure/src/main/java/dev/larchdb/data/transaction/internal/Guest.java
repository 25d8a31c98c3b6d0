package dev.larchdb.data.transaction.internal;

import org.springframework.transaction.TransactionDefinition;

/**
 * What takes part in one transaction of Larch's manager from a higher layer: a JPA persistence context. Its methods throw
 * Spring's exceptions.
 */
public interface Guest {
    /** Brings a guest to each transaction that begins. */
    interface Source {
        /** Does what must not happen inside a transaction, such as a change of the schema. */
        void prepare();

        Guest join(BoundTransaction transaction, TransactionDefinition definition);
    }

    void suspend();

    void resume();

    /** Writes what it holds back, because the user asks for that. */
    void flush();

    /** Writes what it holds back, unless the transaction is read-only. */
    void beforeSavepoint();

    /** Forgets what it knows of the database. */
    void afterRollbackToSavepoint();

    /** Writes what it holds back, and commits the transaction. A failure of the storage stays the engine's. */
    void commit();

    /** Is told once that the transaction has ended. After-commit callbacks come later. */
    void ended(boolean committed);

    /** Leaves the thread, after those callbacks. */
    void leave();
}
