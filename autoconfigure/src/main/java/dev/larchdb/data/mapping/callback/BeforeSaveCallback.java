package dev.larchdb.data.mapping.callback;

import org.springframework.data.mapping.callback.EntityCallback;

/** Called just before an entity is written, owned ones included, when it has its id. */
@FunctionalInterface
public interface BeforeSaveCallback<T> extends EntityCallback<T> {
    /** Returns the entity to write, which may be a changed copy with the same id and version. */
    T onBeforeSave(T entity);
}
