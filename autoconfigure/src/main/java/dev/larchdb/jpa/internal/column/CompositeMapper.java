package dev.larchdb.jpa.internal.column;

import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.jpa.internal.declaration.JavaAttribute;
import dev.larchdb.jpa.internal.declaration.ManagedClass;
import jakarta.persistence.Embeddable;
import jakarta.persistence.PersistenceException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Maps an embeddable or an id class to a map of its parts. As in SQL, one whose parts are all null is null. */
public final class CompositeMapper extends ColumnMapper {
    private record PartAccessor(String where, JavaAttribute attribute, int index) implements Accessor {
        @Override
        public String name() {
            return attribute.name();
        }

        @Override
        public String storedName() {
            return attribute.name();
        }

        @Override
        public Class<?> type() {
            return attribute.rawType();
        }

        @Override
        public @Nullable Object get(Object bean) {
            return attribute.get(bean);
        }

        @Override
        public Object set(Object bean, @Nullable Object value) {
            attribute.set(bean, value);
            return bean;
        }
    }

    private final ManagedClass type;
    private final List<ValueProperty> parts = new ArrayList<>();

    /** The parts are given by name. The other attributes are stored elsewhere, as associations are. */
    public CompositeMapper(String where, ManagedClass type, Map<String, ColumnMapper> mappers) {
        super(where);
        this.type = type;
        for (int i = 0; i < type.attributes().size(); i++) {
            JavaAttribute attribute = type.attributes().get(i);
            ColumnMapper mapper = mappers.get(attribute.name());
            if (mapper != null) {
                Accessor accessor = new PartAccessor(where + "." + attribute.name(), attribute, i);
                parts.add(new ValueProperty(accessor, attribute.name(), mapper, true));
            }
        }
    }

    /** Even null has a stored form, a map of nulls, which is what a write needs to clear each part. */
    @Override
    public Map<String, @Nullable Object> encode(@Nullable Object value, boolean checked) {
        if (value != null
                && value.getClass() != type.type()
                && value.getClass().isAnnotationPresent(Embeddable.class)) {
            throw new PersistenceException(
                    where + " holds a " + value.getClass().getSimpleName() + ", which would read back as a "
                            + type.type().getSimpleName() + ". Make the subclasses entities.");
        }
        Map<String, @Nullable Object> stored = new LinkedHashMap<>();
        for (ValueProperty part : parts) {
            stored.put(
                    part.storedName(),
                    mapper(part).encode(value == null ? null : part.accessor().get(value), checked));
        }
        return stored;
    }

    @Override
    public @Nullable Object decode(@Nullable Object stored, Resolver entities) {
        if (!(stored instanceof Map<?, ?> fields) || isBlank(fields)) {
            return null;
        }
        @Nullable Object[] values = new Object[type.attributes().size()];
        for (ValueProperty part : parts) {
            values[part.accessor().index()] = mapper(part).decode(fields.get(part.storedName()), entities);
        }
        return type.create(values);
    }

    @Override
    public @Nullable Object copy(@Nullable Object value, UnaryOperator<Object> entities) {
        if (value == null) {
            return null;
        }
        @Nullable Object[] values = type.valuesOf(value);
        for (ValueProperty part : parts) {
            int index = part.accessor().index();
            values[index] = mapper(part).copy(values[index], entities);
        }
        return type.create(values);
    }

    @Override
    public void forEachReference(@Nullable Object value, BiConsumer<ReferenceMapper, Object> action) {
        for (int i = 0; value != null && i < parts.size(); i++) {
            mapper(parts.get(i)).forEachReference(parts.get(i).accessor().get(value), action);
        }
    }

    @Override
    public boolean isMutable() {
        return true;
    }

    @Override
    public ValueType storedType() {
        Map<String, ValueType> fields = new LinkedHashMap<>();
        parts.forEach(part -> fields.put(part.storedName(), part.mapper().storedType()));
        return new ValueType.Embedded(fields);
    }

    @Override
    public Class<?> javaType() {
        return type.type();
    }

    @Override
    public List<ValueProperty> properties() {
        return parts;
    }

    /** Tells whether a stored form holds nothing but nulls. */
    public static boolean isBlank(@Nullable Object stored) {
        return stored == null
                || (stored instanceof Map<?, ?> fields
                        && fields.values().stream().allMatch(CompositeMapper::isBlank));
    }

    private static ColumnMapper mapper(ValueProperty part) {
        return (ColumnMapper) part.mapper();
    }
}
