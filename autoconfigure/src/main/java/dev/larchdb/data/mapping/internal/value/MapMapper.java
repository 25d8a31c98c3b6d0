package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;

/** Maps a map, whose keys may be of any type that a value may have. */
record MapMapper(Class<?> javaType, ValueMapper keys, ValueMapper values) implements ValueMapper {
    @Override
    public ValueType storedType() {
        return new ValueType.MapOf(keys.storedType(), values.storedType());
    }

    @Override
    public Object write(Object value, int depth) {
        Map<@Nullable Object, @Nullable Object> stored = new LinkedHashMap<>();
        ((Map<?, ?>) value)
                .forEach((key, each) ->
                        stored.put(keys.writeNullable(key, depth + 1), values.writeNullable(each, depth + 1)));
        return stored;
    }

    @Override
    public Object read(Object stored) {
        Map<?, ?> entries = (Map<?, ?>) stored;
        Map<@Nullable Object, @Nullable Object> result = create(entries.size());
        entries.forEach((key, each) -> result.put(keys.readNullable(key), values.readNullable(each)));
        return result;
    }

    Map<@Nullable Object, @Nullable Object> create(int size) {
        return CollectionFactory.createMap(javaType, keys.javaType(), size);
    }
}
