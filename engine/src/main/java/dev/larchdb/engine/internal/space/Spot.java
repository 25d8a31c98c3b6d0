package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.item.internal.KeyReader;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The page where the keys under a prefix begin. It must be read before its transaction writes or the prefix changes. */
public interface Spot {
    /**
     * Shows the visitor what follows the prefix in each key. Returns false if the visitor does, or if the keys may go on
     * in another page: then the caller starts again with a cursor.
     */
    boolean read(KeyReader in, Predicate<KeyReader> visitor);

    /**
     * Returns what a decoder has made of the page's keys under a shorter prefix, or null. It decodes only a page that is
     * asked for often while the cache has room to spare. Nothing counts as read before {@link #countAsRead}.
     */
    default <T extends Leaves.Decoded> @Nullable T decoded(byte[] shorter, Leaves.Decoder<T> decoder) {
        return null;
    }

    /** Notes that all the keys under the prefix, which are so many, have been taken from what was decoded. */
    default void countAsRead(int keys) {}
}
