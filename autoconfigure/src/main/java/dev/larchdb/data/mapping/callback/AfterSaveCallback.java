package dev.larchdb.data.mapping.callback;

import org.springframework.data.mapping.callback.EntityCallback;

/** Called when an entity has been written, owned ones included, and before the transaction commits. */
@FunctionalInterface
public interface AfterSaveCallback<T> extends EntityCallback<T> {
    /** Returns the entity to hand to the caller. Changes to it are not stored. */
    T onAfterSave(T entity);
}
