package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/**
 * Stores a value of a sealed type as an embedded value with one field for each class, of which one is set.
 *
 * <p>Such a field knows no type arguments. A class that needs them is written to a second one, as {@code Ok<>} beside
 * {@code Ok}, so that older values stay readable and an older Larch refuses the new ones.
 */
final class SealedMapper implements ValueMapper {
    private final String where;
    private final Class<?> type;
    private final Map<String, ValueMapper> variants = new LinkedHashMap<>();

    /** The field to which each class is written. */
    private final Map<Class<?>, String> written = new HashMap<>();

    SealedMapper(String where, Class<?> type) {
        this.where = where;
        this.type = type;
    }

    void add(String name, ValueMapper variant) {
        if (variants.put(name, variant) != null) {
            throw new MappingException(where + " may hold two classes that are stored as \"" + name
                    + "\". Give one of them a @TypeAlias.");
        }
        written.put(variant.javaType(), name);
    }

    void addWithArguments(String name, ValueMapper variant) {
        add(name + "<>", variant);
    }

    @Override
    public ValueType storedType() {
        Map<String, ValueType> fields = new LinkedHashMap<>();
        variants.forEach((name, variant) -> fields.put(name, variant.storedType()));
        return new ValueType.Embedded(fields);
    }

    @Override
    public Class<?> javaType() {
        return type;
    }

    @Override
    public Object write(Object value, int depth) {
        Class<?> actual = value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass();
        String field = written.get(actual);
        if (field == null) {
            throw new MappingException(where + " holds a " + actual.getName() + ", which " + type.getSimpleName()
                    + " does not list. Seal every class between them.");
        }
        Map<String, @Nullable Object> stored = new LinkedHashMap<>();
        variants.forEach(
                (name, variant) -> stored.put(name, name.equals(field) ? variant.write(value, depth + 1) : null));
        return stored;
    }

    @Override
    public Object read(Object stored) {
        Map<?, ?> fields = (Map<?, ?>) stored;
        for (Map.Entry<String, ValueMapper> variant : variants.entrySet()) {
            Object value = fields.get(variant.getKey());
            if (value != null) {
                return variant.getValue().read(value);
            }
        }
        throw new MappingException(where + " holds a " + fields.keySet() + ", which " + type.getSimpleName()
                + " no longer permits. Put the class back, name it in a @TypeAlias, or replace it in a migration.");
    }
}
