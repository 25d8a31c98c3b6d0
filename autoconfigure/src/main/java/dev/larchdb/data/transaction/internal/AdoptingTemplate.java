package dev.larchdb.data.transaction.internal;

import dev.larchdb.engine.Transaction;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Runs work as a transaction of Spring's, on one of the engine's that the caller has begun. */
public final class AdoptingTemplate extends TransactionTemplate {

    private static final long serialVersionUID = 1L;

    private final transient Transaction transaction;

    public AdoptingTemplate(PlatformTransactionManager manager, Transaction transaction) {
        super(manager);
        this.transaction = transaction;
    }

    public Transaction transaction() {
        return transaction;
    }
}
