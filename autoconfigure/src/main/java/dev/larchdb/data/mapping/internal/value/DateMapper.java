package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.data.mapping.internal.container.Likeness;
import dev.larchdb.engine.eav.schema.ValueType;
import java.sql.Time;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.Date;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** Stores a {@link Date} or one of its subclasses in {@code java.sql} as the instant by which it is compared. */
@SuppressWarnings("JavaUtilDate")
record DateMapper(String where, Class<?> javaType) implements ValueMapper {
    static boolean handles(Class<?> type) {
        return Date.class.isAssignableFrom(type)
                && Set.of(Date.class, java.sql.Date.class, Time.class, Timestamp.class)
                        .contains(type);
    }

    @Override
    public ValueType storedType() {
        return ValueType.Scalar.INSTANT;
    }

    @Override
    public Object write(Object value, int depth) {
        String loss = value.getClass() == javaType ? null : Likeness.lostField(value, new Date());
        if (loss != null) {
            throw new MappingException(where + " holds a " + value.getClass().getName() + ", which would read back "
                    + loss + ". Declare that class and register converters for it, or save a plain "
                    + javaType.getSimpleName() + ".");
        }
        return form(value, depth);
    }

    @Override
    public Object form(Object value, int depth) {
        // java.sql.Date and Time refuse toInstant().
        return value instanceof Timestamp stamp ? stamp.toInstant() : Instant.ofEpochMilli(((Date) value).getTime());
    }

    @Override
    public @Nullable Object comparand(Object value) {
        return value instanceof Date ? form(value, 0) : null;
    }

    @Override
    public Object read(Object stored) {
        if (!(stored instanceof Instant instant)) {
            throw ScalarMapper.unreadable(this, where, stored, null);
        }
        try {
            long millis = instant.toEpochMilli();
            if (javaType == Date.class) {
                return Instant.ofEpochMilli(millis).equals(instant) ? new Date(millis) : Timestamp.from(instant);
            }
            if (javaType == Timestamp.class) {
                return Timestamp.from(instant);
            }
            return javaType == Time.class ? new Time(millis) : new java.sql.Date(millis);
        } catch (ArithmeticException | IllegalArgumentException e) {
            throw ScalarMapper.unreadable(this, where, stored, e);
        }
    }
}
