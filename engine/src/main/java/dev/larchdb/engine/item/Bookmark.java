package dev.larchdb.engine.item;

import java.util.Optional;

/**
 * An immutable position among the items under a prefix, as they were when the first bookmark was taken.
 *
 * <p>Moving gives a new bookmark, so one can be kept, or shared between threads, while the snapshot or transaction
 * that gave it is open.
 *
 * <p>Only Larch implements this interface, and may add methods to it.
 */
public interface Bookmark {
    Item item();

    Optional<Bookmark> next();

    Optional<Bookmark> previous();
}
