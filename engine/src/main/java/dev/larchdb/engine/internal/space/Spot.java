package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.item.internal.KeyReader;
import java.util.function.Predicate;

/** The page where the keys under a prefix begin. It must be read before its transaction writes or the prefix changes. */
public interface Spot {
    /**
     * Shows the visitor what follows the prefix in each key. Returns false if the visitor does, or if the keys may go on
     * in another page: then the caller starts again with a cursor.
     */
    boolean read(KeyReader in, Predicate<KeyReader> visitor);
}
