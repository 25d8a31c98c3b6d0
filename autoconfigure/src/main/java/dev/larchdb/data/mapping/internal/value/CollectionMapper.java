package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedList;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;
import org.springframework.data.mapping.MappingException;
import org.springframework.util.ObjectUtils;

/** Stores every collection and array as a list, which keeps order and lets a property change from one to another. */
record CollectionMapper(String where, Class<?> javaType, ValueMapper element) implements ValueMapper {
    @Override
    public ValueType storedType() {
        return new ValueType.ListOf(element.storedType());
    }

    @Override
    public Object write(Object value, int depth) {
        Iterable<?> elements =
                value instanceof Iterable<?> iterable ? iterable : Arrays.asList(ObjectUtils.toObjectArray(value));
        List<@Nullable Object> stored = new ArrayList<>();
        for (Object each : elements) {
            stored.add(element.writeNullable(each, depth + 1));
        }
        return stored;
    }

    @Override
    public Object read(Object stored) {
        Collection<?> elements = stored instanceof Collection<?> collection ? collection : List.of(stored);
        if (javaType.isArray()) {
            return readArray(elements);
        }
        Collection<@Nullable Object> result = create(elements.size());
        for (Object each : elements) {
            result.add(element.readNullable(each));
        }
        return result;
    }

    @SuppressWarnings("JdkObsolete") // The one queue that takes nulls and compares by its elements.
    Collection<@Nullable Object> create(int size) {
        if (javaType.isAssignableFrom(ArrayList.class)) {
            return new ArrayList<>(size);
        }
        if (Queue.class.isAssignableFrom(javaType) && javaType.isAssignableFrom(LinkedList.class)) {
            return new LinkedList<>();
        }
        return CollectionFactory.createCollection(javaType, element.javaType(), size);
    }

    private Object readArray(Collection<?> elements) {
        Object array = Array.newInstance(javaType.getComponentType(), elements.size());
        int index = 0;
        for (Object each : elements) {
            if (each == null && javaType.getComponentType().isPrimitive()) {
                throw new MappingException(where + " holds a null, which does not fit into a "
                        + javaType.getSimpleName() + ". Use an array of objects, or remove the null in a migration.");
            }
            Array.set(array, index++, element.readNullable(each));
        }
        return array;
    }
}
