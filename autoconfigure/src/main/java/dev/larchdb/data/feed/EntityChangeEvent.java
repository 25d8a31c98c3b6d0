package dev.larchdb.data.feed;

import dev.larchdb.engine.Commit;
import dev.larchdb.engine.eav.EntityChange;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** What one commit did to one entity. Only Larch implements this interface, and may add methods to it. */
public interface EntityChangeEvent<T> {

    /** Returns the commit, with its number, time, user and note. */
    Commit commit();

    EntityChange.Kind kind();

    Object id();

    /** Returns the entity as it was, unless it was inserted. Its lazy links lead into that past too. */
    Optional<T> before();

    /** Returns the entity as the commit left it, unless it was deleted. */
    Optional<T> after();

    /** Returns the names of the properties that differ: values, links, inverses and large objects. */
    Set<String> changed();

    /**
     * Returns the ids of the entities that a link or an inverse has gained, ascending.
     *
     * @throws IllegalArgumentException if the entity has no such link
     */
    List<Object> added(String link);

    /** Returns the ids of those that it has lost, as {@link #added} does. */
    List<Object> removed(String link);
}
