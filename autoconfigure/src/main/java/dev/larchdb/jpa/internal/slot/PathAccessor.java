package dev.larchdb.jpa.internal.slot;

import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.jpa.internal.column.ElementsMapper;
import dev.larchdb.jpa.internal.declaration.AttributePath;
import org.jspecify.annotations.Nullable;

/**
 * Reaches what has a place of its own in an entity's row or links.
 *
 * @param path the attribute, or null for what is stored without one, such as the order of an inverse list
 */
public record PathAccessor(
        String name, String where, @Nullable AttributePath path, int index) implements Accessor {
    @Override
    public String storedName() {
        return name;
    }

    @Override
    public Class<?> type() {
        return path == null ? Object.class : path.attribute().rawType();
    }

    @Override
    public @Nullable Object get(Object bean) {
        return path == null ? null : path.get(bean);
    }

    @Override
    public Object set(Object bean, @Nullable Object value) {
        if (path != null && !(value instanceof ElementsMapper.Undecoded)) {
            path.set(bean, value);
        }
        return bean;
    }
}
