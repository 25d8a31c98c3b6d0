package dev.larchdb.engine.eav.internal.read;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import java.util.Set;

/**
 * What happened to one entity between two states of the database.
 *
 * @param attributes the names of its values, its own links and its large objects that differ
 */
public record EntityChange(StoredType type, Object id, Kind kind, Set<String> attributes) {
    /** Whether the entity came, went or stayed. */
    public enum Kind {
        INSERT,
        UPDATE,
        DELETE
    }
}
