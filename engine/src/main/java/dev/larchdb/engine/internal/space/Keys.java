package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads the keys of a snapshot or a transaction, in unsigned order.
 *
 * <p>A range includes {@code from} and excludes {@code to}. Arrays that are passed in are kept, so callers must not
 * change them. In a serializable transaction every read is checked at commit, which fails if the answer has changed.
 */
public interface Keys {
    /** The most bytes in a key: a tag and an item. */
    int MAX_BYTES = 1 + Item.MAX_BYTES;

    static Keys of(ItemSpace space) {
        if (space instanceof KeyBacked backed) {
            return backed.keys();
        }
        throw new IllegalArgumentException("Expected a Snapshot or a Transaction, but got a "
                + space.getClass().getName() + ".");
    }

    boolean contains(byte[] key);

    Cursor ascending(byte[] from, byte[] to);

    /** Finds the keys that start with the first bytes of a buffer, for a read that costs less than a cursor. */
    Spot spot(byte[] prefix, int length);

    /** Finds the keys under each of some prefixes, which is faster than one after the other. */
    Spot[] spots(byte[][] prefixes);

    /** Opens the way to the leaves under a prefix, or returns null if its keys are computed and so have none. */
    default <T extends Leaves.Decoded> @Nullable Leaves<T> leaves(byte[] prefix, Leaves.Decoder<T> decoder) {
        return null;
    }

    Cursor descending(byte[] from, byte[] to);

    /** Counts a range in O(log n). */
    long count(byte[] from, byte[] to);

    /** Returns a view of the same keys whose reads are never checked, for a planner's estimates. */
    Keys unchecked();

    /** Returns a view of the keys as they are now, for any thread. Its reads are checked as this one's are. */
    Keys frozen();

    /** Loads a range of the latest commit into the cache, in the background. This is not a read. */
    CompletableFuture<Void> preload(byte[] from, byte[] to);

    /** Drops a range's pages from the cache, as far as they have been written. */
    void unload(byte[] from, byte[] to);

    /**
     * Returns what the parser makes of {@link Space#SCHEMA}. The result is shared by all snapshots and transactions
     * with the same schema, so it costs a field's read, and there can be only one parser. A transaction that asked
     * fails to commit if the schema has changed, at every isolation level.
     */
    <T> T schema(Function<Keys, T> parser);

    /** Returns new working memory for one query, which is freed when this snapshot or transaction ends at the latest. */
    Scratch scratch();

    /** Returns the number of the commit that this is a snapshot of, or that this transaction reads. */
    long commit();

    /** Returns a number that changes whenever these keys do, as a transaction's can. */
    default int version() {
        return 0;
    }

    /** Returns how many keys cursors and {@link #contains} have visited so far. */
    long keysRead();

    /** Lets this snapshot or transaction visit so many more keys; the next throws {@link ReadLimitException}. */
    void limitReads(long keys);
}
