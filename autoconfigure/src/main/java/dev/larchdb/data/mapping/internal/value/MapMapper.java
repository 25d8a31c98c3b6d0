package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.data.mapping.internal.container.ContainerContents;
import dev.larchdb.engine.eav.schema.ValueType;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;
import org.springframework.data.mapping.MappingException;

/** Maps a map, whose keys may be of any type that a value may have. */
final class MapMapper extends ContainerMapper {
    private final ValueMapper keys;
    private final ValueMapper values;

    MapMapper(String where, Class<?> javaType, ValueMapper keys, ValueMapper values) {
        super(where, javaType);
        this.keys = keys;
        this.values = values;
    }

    @Override
    public ValueType storedType() {
        return new ValueType.MapOf(keys.storedType(), values.storedType());
    }

    @Override
    ValueMapper keys() {
        return keys;
    }

    @Override
    public ValueMapper mapKeys() {
        return keys;
    }

    @Override
    public ValueMapper mapValues() {
        return values;
    }

    @Override
    public Object form(Object value, int depth) {
        Map<@Nullable Object, @Nullable Object> stored = new LinkedHashMap<>();
        ((Map<?, ?>) value).forEach((key, each) -> {
            int before = stored.size();
            stored.put(keys.writeNullable(key, depth + 1), values.writeNullable(each, depth + 1));
            if (stored.size() == before) {
                throw new MappingException(where + " has two keys that are both stored as "
                        + keys.writeNullable(key, depth + 1) + ", so one entry would be lost. Use keys that differ in"
                        + " what is stored, or a list of pairs.");
            }
        });
        return stored;
    }

    @Override
    public Object read(Object stored) {
        if (javaType() != Map.class) {
            return contents(stored).container(null);
        }
        Map<?, ?> entries = (Map<?, ?>) stored;
        Map<@Nullable Object, @Nullable Object> result = create(entries.size());
        entries.forEach((key, each) -> result.put(keys.readNullable(key), values.readNullable(each)));
        return result;
    }

    @Override
    ContainerContents contents(Object stored) {
        Map<?, ?> entries = (Map<?, ?>) stored;
        List<@Nullable Object> readKeys = new ArrayList<>(entries.size());
        List<@Nullable Object> readValues = new ArrayList<>(entries.size());
        entries.forEach((key, each) -> {
            readKeys.add(keys.readNullable(key));
            readValues.add(values.readNullable(each));
        });
        return new ContainerContents(this, readKeys, readValues);
    }

    @Override
    public Map<@Nullable Object, @Nullable Object> create(int size) {
        return CollectionFactory.createMap(javaType(), keys.javaType(), size);
    }
}
