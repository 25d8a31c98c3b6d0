package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** An entity's {@code @Version}. Null marks a new entity, and so does a primitive zero, which therefore starts at one. */
public record VersionProperty(ValueProperty property) {
    public VersionProperty {
        if (!Set.of(Long.class, Integer.class, Short.class)
                .contains(property.mapper().javaType())) {
            throw new MappingException(
                    property.accessor().where() + " cannot be a @Version. Use a long, an int or a short.");
        }
    }

    public Accessor accessor() {
        return property.accessor();
    }

    public long initial() {
        return isPrimitive() ? 1 : 0;
    }

    /** Returns the version that an entity claims, or null if it claims to be new. */
    public @Nullable Long of(Object bean) {
        return claim(accessor().get(bean));
    }

    public @Nullable Long claim(@Nullable Object version) {
        if (version instanceof Number number && !(number.longValue() == 0 && isPrimitive())) {
            return number.longValue();
        }
        return null;
    }

    private boolean isPrimitive() {
        return accessor().type().isPrimitive();
    }
}
