package dev.larchdb.jpa.internal.slot;

import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.jpa.internal.layout.IdLayout;
import org.jspecify.annotations.Nullable;

/** Reaches an id that no one attribute holds, as with an {@code @IdClass}. */
public record SpreadIdAccessor(IdLayout id, String storedName, String where, int index) implements Accessor {
    @Override
    public String name() {
        return id.name;
    }

    @Override
    public Class<?> type() {
        return id.mapper.javaType();
    }

    @Override
    public @Nullable Object get(Object bean) {
        return id.javaId(bean);
    }

    @Override
    public Object set(Object bean, @Nullable Object value) {
        id.assign(bean, value);
        return bean;
    }
}
