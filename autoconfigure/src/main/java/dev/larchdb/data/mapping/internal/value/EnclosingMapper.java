package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import java.util.List;

/** The place where a recursive type contains itself, {@code level} embedded values further out. */
record EnclosingMapper(ValueMapper enclosing, int level) implements ValueMapper {
    @Override
    public ValueType storedType() {
        return new ValueType.Enclosing(level);
    }

    @Override
    public Class<?> javaType() {
        return enclosing.javaType();
    }

    @Override
    public Object write(Object value, int depth) {
        return enclosing.write(value, depth);
    }

    @Override
    public Object read(Object stored) {
        return enclosing.read(stored);
    }

    @Override
    public List<ValueProperty> properties() {
        return enclosing.properties();
    }
}
