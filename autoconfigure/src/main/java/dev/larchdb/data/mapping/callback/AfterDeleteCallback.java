package dev.larchdb.data.mapping.callback;

import org.springframework.data.mapping.callback.EntityCallback;

/** Called when an entity has been deleted, but not for those that it owned, and before the transaction commits. */
@FunctionalInterface
public interface AfterDeleteCallback<T> extends EntityCallback<T> {
    /** Returns the entity, for the next callback. */
    T onAfterDelete(T entity);
}
