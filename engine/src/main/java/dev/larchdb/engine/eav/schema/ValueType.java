package dev.larchdb.engine.eav.schema;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZonedDateTime;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The type of a value. A value may have any length, and may be null wherever it is not an id. Cases may be added. */
public sealed interface ValueType extends AttributeType {
    /**
     * A single value. Reads give the {@link #javaType()}; writes also take any other number that fits exactly.
     *
     * <p>Constants may be added. Their names are stored, so they never change.
     */
    enum Scalar implements ValueType {
        BOOLEAN(Boolean.class),
        BYTE(Byte.class),
        SHORT(Short.class),
        INT(Integer.class),
        LONG(Long.class),
        BIG_INTEGER(BigInteger.class),
        FLOAT(Float.class),
        DOUBLE(Double.class),
        DECIMAL(BigDecimal.class),
        STRING(String.class),
        BYTES(byte[].class),
        UUID(java.util.UUID.class),
        INSTANT(Instant.class),
        DATE(LocalDate.class),
        TIME(LocalTime.class),
        DATE_TIME(LocalDateTime.class),
        OFFSET_TIME(OffsetTime.class),
        OFFSET_DATE_TIME(OffsetDateTime.class),
        ZONED_DATE_TIME(ZonedDateTime.class),
        DURATION(Duration.class),
        /**
         * A {@code Boolean}, {@code Long}, {@code Double}, {@code BigDecimal}, {@code Instant}, {@code String},
         * {@code byte[]} or {@code UUID}, or a {@code List} or {@code Map} of such.
         */
        ANY(Object.class);

        private final Class<?> javaType;

        Scalar(Class<?> javaType) {
            this.javaType = javaType;
        }

        public Class<?> javaType() {
            return javaType;
        }
    }

    /** One of some names, as a {@code String}. */
    record EnumOf(List<String> constants) implements ValueType {
        public EnumOf {
            constants = List.copyOf(constants);
        }
    }

    /** A {@code List}, which keeps order, duplicates and nulls. Writes take any collection. */
    record ListOf(ValueType element) implements ValueType {}

    /** A {@code Set}, which keeps the order that it was given in. Writes take any collection. */
    record SetOf(ValueType element) implements ValueType {}

    /** A {@code Map}, which keeps the order that it was given in. */
    record MapOf(ValueType key, ValueType value) implements ValueType {}

    /** An object without an id, as a {@code Map} from the names of its fields to the values that are not null. */
    record Embedded(Map<String, ValueType> fields) implements ValueType {
        public Embedded {
            fields = Collections.unmodifiableMap(new LinkedHashMap<>(fields));
        }
    }

    /**
     * Stands for an {@link Embedded} type that lies around this one, so that a type can contain itself.
     *
     * @param level 0 for the innermost such type, 1 for the one around that, and so on
     */
    record Enclosing(int level) implements ValueType {}
}
