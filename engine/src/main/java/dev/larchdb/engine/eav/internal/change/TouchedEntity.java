package dev.larchdb.engine.eav.internal.change;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import java.util.Set;

/**
 * What the changed keys alone tell of one entity. {@link EntityDelta} has its values too.
 *
 * @param attributes the names of its values, links and large objects that differ
 */
public record TouchedEntity(StoredType type, Object id, Kind kind, Set<String> attributes) {

    /** Whether the entity came, went or stayed. */
    public enum Kind {
        INSERT,
        UPDATE,
        DELETE
    }
}
