package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.data.mapping.internal.kotlin.InlineClass;
import dev.larchdb.data.mapping.internal.kotlin.KotlinDeclarations;
import dev.larchdb.data.mapping.internal.shape.ClassShape;
import dev.larchdb.engine.eav.schema.ValueType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** Stores an object inside its entity, as a map from stored names to values. */
final class EmbeddedMapper implements ValueMapper {
    private static final int MAX_DEPTH = 200;

    private final String where;
    private final Class<?> type;
    private final ClassShape shape;
    private final @Nullable Object onlyInstance;
    private final @Nullable InlineClass inline;
    private final List<ValueProperty> properties = new ArrayList<>();

    EmbeddedMapper(String where, Class<?> type, ClassShape shape) {
        this.where = where;
        this.type = type;
        this.shape = shape;
        this.onlyInstance = KotlinDeclarations.objectInstance(type);
        this.inline = InlineClass.of(type);
    }

    /** Stops a value that contains itself before the stack overflows. */
    static void checkDepth(String where, int depth) {
        if (depth > MAX_DEPTH) {
            throw new MappingException(where + " nests more than " + MAX_DEPTH + " levels deep, or contains itself."
                    + " Store such a graph as entities with links.");
        }
    }

    /** Properties are added afterwards, because they may lead back to this mapper. */
    void add(ValueProperty property) {
        properties.add(property);
    }

    @Override
    public ValueType storedType() {
        Map<String, ValueType> fields = new LinkedHashMap<>();
        properties.forEach(each -> fields.put(each.storedName(), each.mapper().storedType()));
        return new ValueType.Embedded(fields);
    }

    @Override
    public Class<?> javaType() {
        return type;
    }

    @Override
    public Object write(Object value, int depth) {
        checkDepth(where, depth);
        if (value.getClass() != type) {
            throw new MappingException(
                    where + " holds a " + value.getClass().getName() + ", which would read back as a "
                            + type.getSimpleName() + ". Use a sealed type, or register converters for it.");
        }
        Map<String, @Nullable Object> stored = new LinkedHashMap<>();
        for (ValueProperty each : properties) {
            stored.put(each.storedName(), each.write(value, depth + 1));
        }
        return stored;
    }

    @Override
    public Object read(Object stored) {
        if (onlyInstance != null) {
            return onlyInstance;
        }
        Map<?, ?> fields = (Map<?, ?>) stored;
        if (inline != null) {
            ValueProperty only = properties.get(0);
            return inline.box(only.mapper().readNullable(fields.get(only.storedName())));
        }
        @Nullable Object[] values = new Object[properties.size()];
        for (ValueProperty each : properties) {
            values[each.accessor().index()] = each.read(fields.get(each.storedName()));
        }
        return shape.create(values);
    }

    @Override
    public List<ValueProperty> properties() {
        return properties;
    }

    /** A Kotlin value class is compared by the simple value that it wraps, as it is where the compiler inlines it. */
    @Override
    public @Nullable ValueProperty key() {
        if (inline == null || properties.size() != 1) {
            return null;
        }
        ValueMapper wrapped = properties.get(0).mapper();
        return wrapped instanceof ScalarMapper || wrapped instanceof EnumMapper ? properties.get(0) : null;
    }
}
