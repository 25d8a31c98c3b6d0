package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;

/** Stores a value by its type argument, where the schema has only the type variable and so takes anything. */
record ErasedMapper(String where, ValueMapper typed) implements ValueMapper {
    @Override
    public ValueType storedType() {
        return ValueType.Scalar.ANY;
    }

    @Override
    public Class<?> javaType() {
        return typed.javaType();
    }

    @Override
    public Object write(Object value, int depth) {
        return typed.write(value, depth);
    }

    @Override
    public Object read(Object stored) {
        return typed.read(stored);
    }
}
