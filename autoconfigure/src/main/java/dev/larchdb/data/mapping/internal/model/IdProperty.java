package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.data.mapping.internal.description.MappingReader;
import dev.larchdb.data.mapping.internal.id.IdReader;
import dev.larchdb.data.mapping.internal.kotlin.InlineClass;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.value.ValueMapper;
import dev.larchdb.data.mapping.internal.value.ValueMappers;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;
import org.springframework.util.NumberUtils;

/** An entity's id. Its stored forms are equal exactly when they name the same entity, so they can key a map. */
public record IdProperty(ValueProperty property, IdReader reader) {
    private static final Set<Class<?>> GENERATED = Set.of(Long.class, Integer.class, UUID.class, String.class);
    private static final Set<Class<?>> WHOLE =
            Set.of(Long.class, Integer.class, Short.class, Byte.class, BigInteger.class);
    private static final Set<Scalar> INEXACT = Set.of(
            Scalar.ANY,
            Scalar.BYTES,
            Scalar.FLOAT,
            Scalar.DOUBLE,
            Scalar.DECIMAL,
            Scalar.OFFSET_TIME,
            Scalar.OFFSET_DATE_TIME,
            Scalar.ZONED_DATE_TIME);

    public IdProperty {
        if (!identifies(property.mapper().storedType())) {
            throw new MappingException(property.accessor().where() + " cannot be an id. Use a whole number, a string, a"
                    + " UUID, an enum, a local date or time, an Instant, or a record of these.");
        }
    }

    static IdProperty of(Accessor accessor, ValueMappers mappers, MappingReader reader) {
        List<Accessor> parts = new ArrayList<>(List.of(accessor));
        try {
            return new IdProperty(
                    mappers.showingEmbedded(shape -> parts.addAll(shape.accessors()))
                            .property(accessor),
                    new IdReader(accessor.property()));
        } catch (MappingException e) {
            // Elsewhere the advice is to make it a link, which an id cannot be or hold.
            for (Accessor part : parts) {
                Class<?> target = part.property().getTargetType();
                if (reader.isEntity(target)) {
                    throw new MappingException(accessor.where() + " is an id, so it cannot be or hold an entity, but "
                            + part.where() + " is a " + target.getSimpleName()
                            + ". Put that entity's id in its place. To"
                            + " reach the entity too, give "
                            + accessor.property().getOwner().getType().getSimpleName()
                            + " a @Link beside its id.");
                }
            }
            throw e;
        }
    }

    public Accessor accessor() {
        return property.accessor();
    }

    public boolean isGenerated() {
        return GENERATED.contains(property.mapper().wrapped().javaType());
    }

    /** Returns an entity's id, or null if it has none yet. */
    @Nullable
    Object of(Object bean) {
        return reader.of(bean);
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

    private static boolean identifies(ValueType type) {
        if (type instanceof ValueType.Embedded embedded) {
            return embedded.fields().values().stream().allMatch(IdProperty::identifies);
        }
        return type instanceof ValueType.EnumOf || (type instanceof Scalar scalar && !INEXACT.contains(scalar));
    }
}
