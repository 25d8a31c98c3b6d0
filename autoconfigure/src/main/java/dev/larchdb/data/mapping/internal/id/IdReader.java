package dev.larchdb.data.mapping.internal.id;

import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.PersistentProperty;
import org.springframework.util.ReflectionUtils;

/** Reads the id of an entity. As elsewhere in Spring Data, a primitive zero stands for none. */
public final class IdReader {
    private final PersistentProperty<?> property;
    private final boolean primitive;

    /** The field, unless the class asks for its getter to be called. */
    private final @Nullable Field field;

    public IdReader(PersistentProperty<?> property) {
        this.property = property;
        this.primitive = property.getType().isPrimitive();
        this.field = property.usePropertyAccess() && property.getGetter() != null ? null : property.getField();
        if (field != null) {
            ReflectionUtils.makeAccessible(field);
        }
    }

    public @Nullable Object of(Object entity) {
        Object id = field != null
                ? ReflectionUtils.getField(field, entity)
                : property.getOwner().getPropertyAccessor(entity).getProperty(property);
        return primitive && id instanceof Number number && number.longValue() == 0 ? null : id;
    }
}
