package dev.larchdb.engine.jpql.internal.vocabulary;

import dev.larchdb.engine.eav.schema.ValueType;
import java.util.UUID;

/** The families of types, within which values can be compared. */
public enum Kind {
    TRUTH("a condition"),
    NUMBER("a number"),
    TEXT("a text"),
    /** A date, with or without a time of day. */
    MOMENT("a date"),
    TIME_OF_DAY("a time"),
    /** Bytes, UUIDs and durations, which compare only with their own type. */
    OTHER("a simple value"),
    EMBEDDED("an embedded value"),
    COLLECTION("a collection"),
    ENTITY("an entity"),
    /** What only the value itself tells. */
    UNKNOWN("a value");

    private final String description;

    Kind(String description) {
        this.description = description;
    }

    public static Kind of(Term term) {
        return term instanceof EntityTerm ? ENTITY : of(term.stored());
    }

    public static Kind of(ValueType type) {
        if (!(type instanceof ValueType.Scalar scalar)) {
            if (type instanceof ValueType.EnumOf) {
                return TEXT;
            }
            return type instanceof ValueType.Embedded || type instanceof ValueType.Enclosing ? EMBEDDED : COLLECTION;
        }
        return switch (scalar) {
            case BOOLEAN -> TRUTH;
            case BYTE, SHORT, INT, LONG, BIG_INTEGER, FLOAT, DOUBLE, DECIMAL -> NUMBER;
            case STRING -> TEXT;
            case DATE, DATE_TIME, INSTANT, OFFSET_DATE_TIME, ZONED_DATE_TIME -> MOMENT;
            case TIME, OFFSET_TIME -> TIME_OF_DAY;
            case BYTES, UUID, DURATION -> OTHER;
            case ANY -> UNKNOWN;
        };
    }

    public boolean isTemporal() {
        return this == MOMENT || this == TIME_OF_DAY;
    }

    @Override
    public String toString() {
        return description;
    }
}
