package dev.larchdb.data.transaction.internal;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.item.ItemSpace;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.transaction.support.ResourceHolderSupport;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** The transaction of one thread on one database. A read-only transaction is a snapshot and nothing more. */
public final class BoundTransaction extends ResourceHolderSupport {
    private final ItemSpace space;
    private final boolean readOnly;
    private @Nullable Guest guest;
    private boolean userNamed;

    public BoundTransaction(Transaction transaction) {
        this(transaction, false);
    }

    /** A transaction that is read-only refuses the writes of Larch's own repositories, and not the JPA provider's. */
    public BoundTransaction(Transaction transaction, boolean readOnly) {
        this.space = transaction;
        this.readOnly = readOnly;
    }

    public BoundTransaction(Snapshot snapshot) {
        this.space = snapshot;
        this.readOnly = true;
    }

    public static @Nullable BoundTransaction current(LarchDatabase database) {
        return (BoundTransaction) TransactionSynchronizationManager.getResource(database);
    }

    public void bind(LarchDatabase database) {
        TransactionSynchronizationManager.bindResource(database, this);
    }

    public void unbind(LarchDatabase database) {
        TransactionSynchronizationManager.unbindResource(database);
    }

    /** Returns the engine's transaction, or null if this one is a snapshot. */
    public @Nullable Transaction transaction() {
        return space instanceof Transaction transaction ? transaction : null;
    }

    public void host(Guest joined) {
        guest = joined;
    }

    public @Nullable Guest guest() {
        return guest;
    }

    public void tellGuest(Consumer<Guest> event) {
        if (guest != null) {
            event.accept(guest);
        }
    }

    public boolean isReadOnly() {
        return readOnly;
    }

    public ItemSpace forReading() {
        checkDeadline();
        return space;
    }

    public Transaction forWriting() {
        checkDeadline();
        if (!readOnly && space instanceof Transaction transaction) {
            return transaction;
        }
        throw new InvalidDataAccessApiUsageException("The current transaction is read-only, and cannot write. Take"
                + " readOnly = true off the outermost @Transactional, or write with Propagation.REQUIRES_NEW.");
    }

    /** Names the commit's user, in place of any earlier one. */
    public void nameUser(String user) {
        forWriting().setUser(user);
        userNamed = true;
    }

    /** Asks for the commit's user, unless one has been named or asked for. */
    void nameUserOnce(Supplier<@Nullable String> users) {
        if (!userNamed) {
            userNamed = true;
            String user = users.get();
            if (user != null) {
                nameUser(user);
            }
        }
    }

    /** Once the timeout has passed, marks the transaction rollback-only and throws. */
    private void checkDeadline() {
        if (hasTimeout()) {
            getTimeToLiveInMillis();
        }
    }

    public void commit() {
        if (space instanceof Transaction transaction) {
            checkDeadline();
            transaction.commit();
        }
    }

    /** Frees the snapshot, and forgets whatever was not committed. */
    public void close() {
        if (space instanceof Transaction transaction) {
            transaction.close();
        } else {
            ((Snapshot) space).close();
        }
    }
}
