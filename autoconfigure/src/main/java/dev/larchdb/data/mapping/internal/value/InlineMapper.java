package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.data.mapping.internal.kotlin.InlineClass;
import dev.larchdb.engine.eav.schema.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * Stores a Kotlin value class around a primitive as that primitive, where only being nullable has made the compiler box it.
 * So {@code Age?} has the stored form of {@code Age}, and {@code UserId?} can be generated.
 */
record InlineMapper(Class<?> javaType, InlineClass inline, ValueMapper wrapped) implements ValueMapper {
    @Override
    public ValueType storedType() {
        return wrapped.storedType();
    }

    @Override
    public Object write(Object value, int depth) {
        return wrapped.write(InlineClass.unboxed(value), depth);
    }

    @Override
    public @Nullable Object comparand(Object value) {
        return wrapped.comparand(javaType.isInstance(value) ? InlineClass.unboxed(value) : value);
    }

    @Override
    public Object read(Object stored) {
        return inline.box(wrapped.read(stored));
    }
}
