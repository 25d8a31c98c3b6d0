package dev.larchdb.engine.jpql.internal.vocabulary;

import dev.larchdb.engine.eav.schema.ValueType;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;

/** A local date or time whose result is one of {@code java.sql}, as that of {@code current_date} is. */
public record JdbcDateTerm(ValueType.Scalar stored) implements Term {
    @Override
    public String name() {
        return stored.javaType().getSimpleName();
    }

    @Override
    public Object toStored(Object argument) {
        return new PlainTerm(stored).toStored(argument);
    }

    @Override
    public Object toResult(Object value) {
        if (value instanceof LocalDate day) {
            return java.sql.Date.valueOf(day);
        }
        return value instanceof LocalTime time
                ? java.sql.Time.valueOf(time)
                : java.sql.Timestamp.valueOf((LocalDateTime) value);
    }
}
