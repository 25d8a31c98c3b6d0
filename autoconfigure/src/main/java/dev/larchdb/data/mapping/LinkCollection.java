package dev.larchdb.data.mapping;

import java.util.Collection;
import java.util.List;

/**
 * The lazy {@code Set} or {@code List} that a loaded or saved entity holds for a link to many. It remembers what is
 * added and removed, and compares and prints by ids. It can be serialized.
 *
 * <p>Only Larch implements this interface, and may add methods to it.
 */
public interface LinkCollection<T> extends Collection<T> {
    /** Returns the members' ids in their order, without loading any. A member that is not saved yet has none. */
    List<Object> ids();
}
