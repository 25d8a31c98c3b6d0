package dev.larchdb.data.mapping.callback;

import org.springframework.data.mapping.callback.EntityCallback;

/** Called once for each entity that a load creates, when its links to single entities have been set. */
@FunctionalInterface
public interface AfterLoadCallback<T> extends EntityCallback<T> {
    /** Returns the entity to hand to the caller. Entities that already link to the argument keep it. */
    T onAfterLoad(T entity);
}
