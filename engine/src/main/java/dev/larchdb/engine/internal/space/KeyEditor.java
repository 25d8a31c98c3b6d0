package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.error.ReadOnlyException;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** Changes the keys of a transaction. A key that is written conflicts with other writes of it at every level. */
public interface KeyEditor extends Keys {
    /** Past this many locked entities, a firm request takes a turn instead, and any other does without. */
    int MAX_LOCKS = 10_000;

    static KeyEditor of(ItemSpace space) {
        if (Keys.of(space) instanceof KeyEditor editor) {
            return editor;
        }
        throw new ReadOnlyException("A snapshot cannot be changed. Write in a transaction.");
    }

    /** Returns the keys of a transaction in which the user wants to lock. */
    static KeyEditor forLocking(ItemSpace space) {
        if (Keys.of(space) instanceof KeyEditor editor) {
            return editor;
        }
        throw new ReadOnlyException("A lock lasts until its transaction ends, so it needs a transaction that can write."
                + " Run the locking query in one: in Spring, in a @Transactional method that is not readOnly.");
    }

    /** Adds a copy of the first {@code length} bytes, and tells whether that key was absent. */
    boolean insert(byte[] key, int length);

    default boolean insert(KeyWriter key) {
        return insert(key.buffer(), key.length());
    }

    boolean delete(byte[] key, int length);

    default boolean delete(KeyWriter key) {
        return delete(key.buffer(), key.length());
    }

    /** Removes a range, which is then guarded, and returns how many keys it had. A huge range is never loaded. */
    long deleteRange(byte[] from, byte[] to);

    /** Returns what turns an open snapshot of the same database into these keys. That is no read, and ends with the next write. */
    KeyChanges changesSince(Keys snapshot);

    /** Makes the commit fail, at every isolation level, if another commit has changed the range. */
    void guard(byte[] from, byte[] to);

    /**
     * Runs a read, locks the entities that it finds, and returns its result as of the latest commit. That may take a wait,
     * a move of the transaction's snapshot, and further runs. The locks last until the transaction ends.
     *
     * @param firm whether the user has asked for the locks. If so, a wait that comes to nothing ends the transaction, and a
     *     change of what it read earlier is a conflict at once. If not, both leave it to the commit.
     * @param read is given a consumer for the prefix of each entity's values. It must not write, nor be lazy.
     * @param discard is given each result that is out of date
     */
    <T> T locking(boolean firm, Function<Consumer<byte[]>, T> read, Consumer<T> discard);

    /** Runs work that leaves nothing of itself if it throws. It costs next to nothing, and nests. */
    <T> T atomically(Supplier<T> work);

    /** Runs work whose writes are staged in pages when they grow, and so never pass the transaction's size limit. */
    <T> T inBulk(Supplier<T> work);

    /** Returns the bytes of changes past which a write is refused; in bulk work, {@link Long#MAX_VALUE}. */
    long sizeLimit();

    /** Returns an object that stays the same until this transaction changes a key or undoes a change. */
    Object editStamp();

    /**
     * Runs the action if the writes from here on are undone: by a rollback, whole or to a savepoint, by a failure in
     * {@link #atomically}, or by a failed commit. Actions run newest first.
     */
    void onUndo(Runnable action);

    /** Runs the action when the commit begins. It may still write, and if it throws, nothing is committed. */
    void beforeCommit(Runnable action);

    /**
     * Returns a number, from 1 up, above all that the sequence has given or been told of, in this or any earlier run
     * that committed them. It is never part of a conflict.
     *
     * @param sequence a key in {@link Space#SEQUENCE}, not the start of another sequence's
     */
    long nextId(byte[] sequence);

    /** Tells a sequence of an id that was given by hand, so that {@link #nextId} stays above it. */
    void useId(byte[] sequence, long id);
}
