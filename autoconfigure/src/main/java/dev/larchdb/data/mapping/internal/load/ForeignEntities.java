package dev.larchdb.data.mapping.internal.load;

import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.internal.space.Keys;

/** The entity classes that a higher layer maps, which is the JPA provider, as listeners and the console need them. */
public interface ForeignEntities {
    EntitySessions sessions();

    /** Makes the detached object of a row. What it loads lazily comes from the given sessions, which may be of the past. */
    Object load(EntitySessions source, Keys keys, EntityModel<?> model, Row row);

    /** Tells whether a basic value must not be null, given its class and the path to it. */
    boolean isRequired(Class<?> entity, String path);
}
