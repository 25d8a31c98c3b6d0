package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import java.lang.reflect.Array;
import java.util.Collection;
import org.springframework.data.mapping.MappingException;

/** Stores an array as a collection is stored. */
record ArrayMapper(String where, Class<?> javaType, ValueMapper element) implements ValueMapper {
    @Override
    public ValueType storedType() {
        return new ValueType.ListOf(element.storedType());
    }

    @Override
    public Object write(Object value, int depth) {
        return CollectionMapper.formOf(value, element, depth);
    }

    @Override
    public Object read(Object stored) {
        Collection<?> elements = CollectionMapper.elementsOf(stored);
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
