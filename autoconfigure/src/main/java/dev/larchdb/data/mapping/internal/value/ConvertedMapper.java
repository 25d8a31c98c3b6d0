package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** Stores what an application's converter makes of a value. */
record ConvertedMapper(
        String where,
        Class<?> javaType,
        Function<Object, @Nullable Object> writer,
        Function<Object, @Nullable Object> reader,
        ValueMapper target)
        implements ValueMapper {
    @Override
    public ValueType storedType() {
        return target.storedType();
    }

    @Override
    public Object write(Object value, int depth) {
        return target.form(convert(writer, value), depth);
    }

    @Override
    public Object read(Object stored) {
        return convert(reader, target.read(stored));
    }

    private Object convert(Function<Object, @Nullable Object> converter, Object value) {
        Object result;
        try {
            result = converter.apply(value);
        } catch (RuntimeException e) {
            throw new MappingException("The converter of " + where + " failed on " + value + ": " + e.getMessage(), e);
        }
        if (result == null) {
            throw new MappingException("The converter of " + where + " turned " + value + " into null, which would"
                    + " lose the value. Let it return a value or throw.");
        }
        return result;
    }
}
