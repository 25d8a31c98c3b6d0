package dev.larchdb.data.mapping.internal;

import dev.larchdb.data.mapping.internal.value.Accessor;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** An entity's {@code @Version}. Null marks a new entity, and so does a primitive zero, which therefore starts at one. */
record VersionProperty(ValueProperty property) {
    VersionProperty {
        if (!Set.of(Long.class, Integer.class, Short.class)
                .contains(property.mapper().javaType())) {
            throw new MappingException(
                    property.accessor().where() + " cannot be a @Version. Use a long, an int or a short.");
        }
    }

    Accessor accessor() {
        return property.accessor();
    }

    long initial() {
        return isPrimitive() ? 1 : 0;
    }

    /** Returns the version that an entity claims, or null if it claims to be new. */
    @Nullable
    Long of(Object bean) {
        return claim(accessor().get(bean));
    }

    @Nullable
    Long claim(@Nullable Object version) {
        if (version instanceof Number number && !(number.longValue() == 0 && isPrimitive())) {
            return number.longValue();
        }
        return null;
    }

    private boolean isPrimitive() {
        return accessor().property().getType().isPrimitive();
    }
}
