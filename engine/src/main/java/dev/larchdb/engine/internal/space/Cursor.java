package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.item.internal.KeyReader;

/**
 * Walks a range of keys in one direction without allocating. It starts before the first key, and sees the writes that
 * its transaction makes meanwhile.
 *
 * <p>In a transaction the whole range counts as read until the cursor is closed, and from then on only the part that
 * it passed. It holds no resource, so one that is never closed costs only precision.
 */
public interface Cursor extends AutoCloseable {
    /** Moves to the next key, and tells whether there is one. */
    boolean next();

    /** Moves as {@code n} calls of {@link #next()} would, in O(log n). */
    boolean skip(long n);

    /** Moves on to the first key not less than {@code key}; going backward, to the last key less than it. */
    boolean seek(byte[] key);

    /** Returns a buffer whose first {@link #length()} bytes are the current key, until the next move. */
    byte[] key();

    int length();

    byte[] copyKey();

    /** Copies the current key without its first bytes. */
    byte[] copyKey(int skip);

    /**
     * Points a reader at the current key after its first bytes, until the next move. The reader is on the page itself
     * where it can be, so its positions are not those of {@link #key()}.
     */
    KeyReader read(KeyReader in, int skip);

    @Override
    void close();
}
