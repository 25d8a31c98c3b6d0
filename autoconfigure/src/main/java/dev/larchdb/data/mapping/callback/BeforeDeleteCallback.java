package dev.larchdb.data.mapping.callback;

import org.springframework.data.mapping.callback.EntityCallback;

/** Called before an entity is deleted, but not for those that it owns. Throwing an exception prevents the deletion. */
@FunctionalInterface
public interface BeforeDeleteCallback<T> extends EntityCallback<T> {
    /** Returns the entity, for the next callback. */
    T onBeforeDelete(T entity);
}
