package dev.larchdb.data.mapping.callback;

import org.springframework.data.mapping.callback.EntityCallback;

/**
 * Called first when an entity is saved, owned ones included, before it is given an id or a new version. A save that
 * is retried after a conflict calls it again.
 */
@FunctionalInterface
public interface BeforeConvertCallback<T> extends EntityCallback<T> {
    /** Returns the entity to save, which may be a changed copy. */
    T onBeforeConvert(T entity);
}
