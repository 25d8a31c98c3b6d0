package dev.larchdb.data.mapping.internal.bean;

import dev.larchdb.data.mapping.internal.annotations.LarchAnnotations;
import dev.larchdb.data.mapping.internal.id.IdReader;
import dev.larchdb.data.mapping.internal.model.IdProperty;
import dev.larchdb.data.mapping.internal.shape.BeanAccessor;
import dev.larchdb.data.mapping.internal.value.ValueMappers;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.springframework.data.mapping.MappingException;

/** Maps a property as an id, if its stored forms are equal exactly when they name the same entity. */
final class BeanIds {
    private static final Set<Scalar> INEXACT = Set.of(
            Scalar.ANY,
            Scalar.BYTES,
            Scalar.FLOAT,
            Scalar.DOUBLE,
            Scalar.DECIMAL,
            Scalar.OFFSET_TIME,
            Scalar.OFFSET_DATE_TIME,
            Scalar.ZONED_DATE_TIME);

    private BeanIds() {}

    static IdProperty of(BeanAccessor accessor, ValueMappers mappers) {
        List<BeanAccessor> parts = new ArrayList<>(List.of(accessor));
        try {
            ValueProperty property = mappers.showingEmbedded(shape -> parts.addAll(shape.accessors()))
                    .property(accessor);
            if (!identifies(property.mapper().storedType())) {
                throw new MappingException(accessor.where() + " cannot be an id. Use a whole number, a string, a"
                        + " UUID, an enum, a local date or time, an Instant, or a record of these.");
            }
            return new IdProperty(property, new IdReader(accessor.property())::of);
        } catch (MappingException e) {
            // Elsewhere the advice is to make it a link, which an id cannot be or hold.
            for (BeanAccessor part : parts) {
                Class<?> target = part.property().getTargetType();
                if (LarchAnnotations.isEntity(target)) {
                    throw new MappingException(accessor.where() + " is an id, so it cannot be or hold an entity, but "
                            + part.where() + " is a " + target.getSimpleName()
                            + ". Put that entity's id in its place. To reach the entity too, give "
                            + accessor.property().getOwner().getType().getSimpleName()
                            + " a @Link beside its id.");
                }
            }
            throw e;
        }
    }

    private static boolean identifies(ValueType type) {
        if (type instanceof ValueType.Embedded embedded) {
            return embedded.fields().values().stream().allMatch(BeanIds::identifies);
        }
        return type instanceof ValueType.EnumOf || (type instanceof Scalar scalar && !INEXACT.contains(scalar));
    }
}
