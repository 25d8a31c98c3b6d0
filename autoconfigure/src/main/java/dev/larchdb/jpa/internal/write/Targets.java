package dev.larchdb.jpa.internal.write;

import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.jpa.internal.context.ManagedEntity;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import dev.larchdb.jpa.internal.model.EntityMapping;
import org.jspecify.annotations.Nullable;

/** Gives the ids that links are written with, and refuses a target that is not stored and never will be. */
final class Targets {
    private final PersistenceContext context;
    private final EntitySession session;

    Targets(PersistenceContext context, EntitySession session) {
        this.context = context;
        this.session = session;
    }

    /** Returns null for an entity that is new or removed. A detached one is taken at its word, unless that may be unfounded. */
    @Nullable
    Object idOrNull(Object target) {
        ManagedEntity entry = context.entities.of(target);
        if (entry != null) {
            return entry.removed ? null : entry.id;
        }
        EntityMapping mapping = context.mappings.ofObject(target);
        Object id = mapping.looksNew(target) ? null : mapping.id.storedId(target);
        if (id == null || mapping.looksStored(target)) {
            return id;
        }
        ManagedEntity namesake = context.entities.get(mapping, id);
        return (namesake != null ? !namesake.removed : session.exists(mapping.model, id)) ? id : null;
    }

    Object id(String where, Object target) {
        Object id = idOrNull(target);
        if (id == null) {
            throw unsaved(where, target, context);
        }
        return id;
    }

    static IllegalStateException unsaved(String where, Object target, PersistenceContext context) {
        ManagedEntity entry = context.entities.of(target);
        return new IllegalStateException(
                entry != null
                        ? where + " still leads to " + entry
                                + ", which has been removed. Take it out of the association."
                        : where + " leads to a " + target.getClass().getSimpleName()
                                + " that is not stored. Persist that"
                                + " first, or give the association cascade = PERSIST.");
    }
}
