package dev.larchdb.jpa.internal;

import dev.larchdb.data.transaction.internal.Failures;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.jpa.internal.error.StandardExceptions;
import dev.larchdb.jpa.internal.transaction.JpaTransaction;
import jakarta.persistence.EntityTransaction;
import jakarta.persistence.RollbackException;
import org.jspecify.annotations.Nullable;

/** The transaction that an application begins and ends itself. It runs at read committed, and belongs to no thread. */
final class LocalTransaction implements EntityTransaction {
    private final Conversation conversation;
    private final LarchDatabase database;
    private @Nullable Integer timeout;

    LocalTransaction(Conversation conversation, LarchDatabase database) {
        this.conversation = conversation;
        this.database = database;
    }

    @Override
    public void begin() {
        conversation.requireOpen();
        if (isActive()) {
            throw new IllegalStateException("This EntityManager has an active transaction already.");
        }
        conversation.join(conversation.call(() -> JpaTransaction.begin(database)));
    }

    @Override
    public void commit() {
        JpaTransaction transaction = active();
        boolean committed = false;
        try {
            if (transaction.isRollbackOnly()) {
                throw new RollbackException(
                        "Nothing was stored, because the transaction had been marked for rollback.");
            }
            conversation.beforeCommit();
            transaction.commit();
            committed = true;
        } catch (RollbackException e) {
            throw e;
        } catch (RuntimeException e) {
            // Where storage has failed the commit may have happened, and that must not be called a rollback.
            RuntimeException failure = StandardExceptions.of(e);
            throw Failures.leavesOutcomeOpen(e) ? failure : new RollbackException(failure.getMessage(), failure);
        } finally {
            transaction.rollback();
            conversation.end(committed);
        }
    }

    @Override
    public void rollback() {
        JpaTransaction transaction = conversation.transaction();
        if (transaction != null) {
            transaction.rollback();
            conversation.end(false);
        }
    }

    @Override
    public void setRollbackOnly() {
        active().setRollbackOnly();
    }

    @Override
    public boolean getRollbackOnly() {
        return active().isRollbackOnly();
    }

    @Override
    public boolean isActive() {
        return conversation.transaction() != null;
    }

    /** Keeps the timeout, which the standard calls a hint. */
    @Override
    public void setTimeout(@Nullable Integer seconds) {
        timeout = seconds;
    }

    @Override
    public @Nullable Integer getTimeout() {
        return timeout;
    }

    private JpaTransaction active() {
        JpaTransaction transaction = conversation.transaction();
        if (transaction == null) {
            throw new IllegalStateException("No transaction is active. Call begin() first.");
        }
        return transaction;
    }
}
