package dev.larchdb.engine;

import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DeadlockException;
import dev.larchdb.engine.error.LockNotAvailableException;
import dev.larchdb.engine.item.MutableItemSpace;

/**
 * A private copy of the database whose changes are stored all together, or not at all.
 *
 * <p>It reads the snapshot at which it began, with its own writes, and its commit fails if another commit has got in its
 * way. A locking query, an update statement or a delete statement locks the entities that it finds, and moves the snapshot
 * forward if nothing that was read so far has changed. One thread at a time may use it.
 *
 * <pre>{@code
 * try (Transaction tx = db.begin()) {
 *     tx.insert(Item.of("a", 1L));
 *     tx.commit();
 * }
 * }</pre>
 *
 * <p>Only Larch implements this interface, and may add methods to it.
 */
public interface Transaction extends MutableItemSpace, AutoCloseable {
    /**
     * Stores the changes and ends the transaction, which it also does when it fails. A transaction that changed nothing
     * never fails.
     *
     * @return the new commit's number; if nothing was changed, that of its snapshot
     * @throws ConflictException if another commit has changed what this one read or wrote
     * @throws LockNotAvailableException if it could not wait for a lock or a turn that another has asked for
     * @throws DeadlockException if that wait could never end
     */
    long commit();

    /** Forgets the changes and ends the transaction. It does nothing if that has ended. */
    void rollback();

    boolean isOpen();

    /** Remembers the present state, in constant time. */
    Savepoint savepoint();

    /** Undoes the changes since the savepoint, which stays usable while later ones do not. */
    void rollbackTo(Savepoint savepoint);

    /** Forgets the savepoint and all later ones, and keeps the changes. */
    void release(Savepoint savepoint);

    /** Names who makes this commit, for the history. */
    void setUser(String user);

    /** Says why this commit is made, for the history. */
    void setNote(String note);

    /** Rolls back, unless the transaction has ended. */
    @Override
    void close();

    /** A state of one transaction that it can return to. Only Larch implements it. */
    interface Savepoint {}
}
