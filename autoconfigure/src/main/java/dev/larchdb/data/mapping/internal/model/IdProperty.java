package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.data.mapping.internal.kotlin.InlineClass;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.value.ValueMapper;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import java.math.BigInteger;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.util.NumberUtils;

/**
 * An entity's id. Its stored forms are equal exactly when they name the same entity, so they can key a map.
 *
 * @param reader gives an entity's id, or null if it has none yet
 */
public record IdProperty(ValueProperty property, Function<Object, @Nullable Object> reader) {
    private static final Set<Class<?>> GENERATED = Set.of(Long.class, Integer.class, UUID.class, String.class);
    private static final Set<Class<?>> WHOLE =
            Set.of(Long.class, Integer.class, Short.class, Byte.class, BigInteger.class);

    public Accessor accessor() {
        return property.accessor();
    }

    public boolean isGenerated() {
        return GENERATED.contains(property.mapper().wrapped().javaType());
    }

    /** Returns an entity's id, or null if it has none yet. */
    @Nullable
    Object of(Object bean) {
        return reader.apply(bean);
    }

    public @Nullable Object storedOf(Object bean) {
        Object id = of(bean);
        return id == null ? null : toStored(id);
    }

    Object toStored(Object id) {
        ValueMapper mapper = property.mapper();
        Object stored = mapper.write(mapper.javaType().isInstance(id) ? id : convert(id), 0);
        if (stored instanceof Map<?, ?> parts && parts.containsValue(null)) {
            throw new IllegalArgumentException(
                    accessor().where() + " is " + id + ", but no part of an id may be null.");
        }
        return stored;
    }

    public Object toJava(Object stored) {
        return property.mapper().read(stored);
    }

    /** Returns a stored id as today's type has it: the past may have it from before the type was widened. */
    public Object current(Object stored) {
        ValueMapper mapper = property.mapper();
        return stored instanceof Number && mapper.storesNumbersAsTheyAre() ? mapper.read(stored) : stored;
    }

    private Object convert(Object id) {
        Class<?> type = property.mapper().wrapped().javaType();
        if (type.isInstance(InlineClass.unboxed(id))) {
            return InlineClass.unboxed(id);
        }
        if (WHOLE.contains(type) && WHOLE.contains(id.getClass())) {
            return NumberUtils.convertNumberToTargetClass((Number) id, type.asSubclass(Number.class));
        }
        throw new IllegalArgumentException(accessor().where() + " is a " + type.getSimpleName()
                + ", but the id given is the " + id.getClass().getSimpleName() + " " + id + ".");
    }
}
