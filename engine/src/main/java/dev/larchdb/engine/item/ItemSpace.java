package dev.larchdb.engine.item;

import java.util.Optional;
import java.util.stream.Stream;

/**
 * An ordered set of items, with no other state.
 *
 * <p>A prefix selects the items that start with its components, the prefix itself included; {@code Item.of()} selects
 * all. Streams are lazy, and can be read while the snapshot or transaction behind them is open.
 *
 * <p>Only Larch implements this interface, and may add methods to it.
 */
public interface ItemSpace {
    boolean contains(Item item);

    /** Returns the least item under the prefix that is greater than {@code item}, which need not exist. */
    Optional<Item> next(Item item, Item prefix);

    /** Returns the greatest item under the prefix that is less than {@code item}, which need not exist. */
    Optional<Item> previous(Item item, Item prefix);

    /** Returns the items under the prefix, ascending. */
    default Stream<Item> scan(Item prefix) {
        return scan(prefix, prefix);
    }

    /** Returns the items under the prefix that are not less than {@code from}, ascending. */
    Stream<Item> scan(Item from, Item prefix);

    /** Returns the items under the prefix, descending. */
    Stream<Item> scanBackward(Item prefix);

    /** Returns the prefix extended by each distinct component that follows it, ascending, at one seek apiece. */
    Stream<Item> children(Item prefix);

    /** Returns the number of items under the prefix, in O(log n). */
    long count(Item prefix);

    /** Returns the number of items that are less than {@code item}, in O(log n). */
    long rank(Item item);

    /** Returns the item that has {@code rank} items before it, in O(log n). */
    Optional<Item> itemAt(long rank);

    /** Returns the position of the least item under the prefix that is not less than {@code from}. */
    Optional<Bookmark> bookmark(Item from, Item prefix);
}
