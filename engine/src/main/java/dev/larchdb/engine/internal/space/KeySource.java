package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.item.ItemSpace;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Gives a structure its keys, one operation at a time.
 *
 * <p>A structure keeps only its source, so an item space that implements this can bind each operation to whichever
 * transaction is current, or to one of its own.
 */
public interface KeySource {
    static KeySource of(ItemSpace space) {
        return space instanceof KeySource source ? source : over(Keys.of(space));
    }

    static KeySource over(Keys keys) {
        return new FixedKeySource(keys);
    }

    <T> T read(Function<Keys, T> work);

    /** Returns a lazy stream whose keys stay readable until it is closed or exhausted. */
    <T> Stream<T> stream(Function<Keys, Stream<T>> work);

    /** Runs work that leaves nothing of itself if it throws. It may be run again after a conflict. */
    <T> T write(Function<KeyEditor, T> work);

    /** Runs work as {@link #write} does, but never again, since it consumes something of the caller's. */
    <T> T writeOnce(Function<KeyEditor, T> work);

    /** Returns the keys of a snapshot or a transaction that outlives this call, and fails if there is none. */
    Keys lasting();

    /** Returns the keys of a transaction that outlives this call, and fails if there is none. */
    KeyEditor editor();
}
