package dev.larchdb.engine.item;

/**
 * An item space that can be changed. It reads its own writes, also in streams that are under way.
 *
 * <p>Only Larch implements this interface, and may add methods to it.
 */
public interface MutableItemSpace extends ItemSpace {
    /** Adds the item, and tells whether it was absent. */
    boolean insert(Item item);

    /** Removes the item, and tells whether it was present. */
    boolean delete(Item item);

    /** Removes the items under the prefix, and returns their number. */
    long deleteAll(Item prefix);
}
