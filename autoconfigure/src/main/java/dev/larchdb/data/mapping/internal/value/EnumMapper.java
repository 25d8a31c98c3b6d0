package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.springframework.data.mapping.MappingException;

/** Stores a constant by its name, so that constants can be added and reordered. */
public final class EnumMapper implements ValueMapper {
    private final String where;
    private final Class<?> type;
    private final Map<String, Object> constants = new LinkedHashMap<>();

    public EnumMapper(String where, Class<?> type) {
        this.where = where;
        this.type = type;
        for (Object constant : type.getEnumConstants()) {
            constants.put(((Enum<?>) constant).name(), constant);
        }
    }

    @Override
    public ValueType storedType() {
        return new ValueType.EnumOf(List.copyOf(constants.keySet()));
    }

    @Override
    public Class<?> javaType() {
        return type;
    }

    @Override
    public Object write(Object value, int depth) {
        return ((Enum<?>) value).name();
    }

    @Override
    public Object read(Object stored) {
        Object constant = constants.get(stored.toString());
        if (constant == null) {
            throw new MappingException(where + " holds " + stored + ", which is not a constant of "
                    + type.getSimpleName() + ". Put the constant back, or replace it in a migration.");
        }
        return constant;
    }
}
