package dev.larchdb.engine.jpql.internal.vocabulary;

import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The term of values that are given and returned as they are stored. An argument may also be another kind of date, or
 * the text of a date or a UUID.
 *
 * @param enclosing the embedded values around this one, outermost first
 */
public record PlainTerm(ValueType stored, List<ValueType> enclosing) implements Term {
    public static final Term UNKNOWN = new PlainTerm(Scalar.ANY);
    public static final Term BOOLEAN = new PlainTerm(Scalar.BOOLEAN);
    public static final Term INT = new PlainTerm(Scalar.INT);
    public static final Term LONG = new PlainTerm(Scalar.LONG);
    public static final Term DOUBLE = new PlainTerm(Scalar.DOUBLE);
    public static final Term STRING = new PlainTerm(Scalar.STRING);

    public PlainTerm(ValueType stored) {
        this(stored, List.of());
    }

    /** Returns the term of a value's own type. */
    public static Term of(Object value) {
        Object plain = plain(value);
        for (Scalar scalar : Scalar.values()) {
            if (scalar.javaType().isInstance(plain)) {
                return new PlainTerm(scalar);
            }
        }
        return UNKNOWN;
    }

    @Override
    public String name() {
        if (stored instanceof Scalar scalar) {
            return scalar.javaType().getSimpleName();
        }
        return stored instanceof ValueType.EnumOf
                ? "enum"
                : Kind.of(stored) == Kind.EMBEDDED ? "embedded value" : "collection";
    }

    @Override
    public Object toStored(Object argument) {
        Object value = plain(argument);
        if (stored == Scalar.ANY
                && !(value instanceof Collection || value instanceof Map)
                && of(value).equals(UNKNOWN)) {
            throw new IllegalArgumentException(
                    "a " + argument.getClass().getName() + " is not a type that can be stored");
        }
        if (value instanceof Number && Kind.of(stored) == Kind.NUMBER) {
            return value;
        } else if (stored instanceof Scalar scalar) {
            Object converted = scalar.javaType().isInstance(value) ? value : converted(value, scalar);
            if (converted != null) {
                return converted;
            }
        } else if (stored instanceof ValueType.EnumOf
                ? value instanceof String
                : (value instanceof Map || value instanceof Collection)) {
            return value;
        }
        throw new IllegalArgumentException(
                "the " + argument.getClass().getSimpleName() + " " + Display.value(argument) + " is no " + name());
    }

    @Override
    public @Nullable PropertyTerm property(String name) {
        ValueType part = stored == Scalar.ANY ? stored : null;
        List<ValueType> around = enclosing;
        if (stored instanceof ValueType.Embedded embedded) {
            part = embedded.fields().get(name);
            around = Stream.concat(enclosing.stream(), Stream.of(stored)).toList();
        }
        return part == null ? null : new PropertyTerm(name, within(part, around), false);
    }

    @Override
    public Collection<String> propertyNames() {
        return stored instanceof ValueType.Embedded embedded ? embedded.fields().keySet() : List.of();
    }

    @Override
    public @Nullable Term element() {
        if (stored instanceof ValueType.ListOf list) {
            return within(list.element(), enclosing);
        } else if (stored instanceof ValueType.SetOf set) {
            return within(set.element(), enclosing);
        }
        return stored instanceof ValueType.MapOf map ? within(map.value(), enclosing) : null;
    }

    @Override
    public @Nullable Term key() {
        return stored instanceof ValueType.MapOf map ? within(map.key(), enclosing) : null;
    }

    private static Term within(ValueType type, List<ValueType> around) {
        if (type instanceof ValueType.Enclosing outer) {
            int at = around.size() - 1 - outer.level();
            return new PlainTerm(around.get(at), around.subList(0, at));
        }
        return type instanceof Scalar ? new PlainTerm(type) : new PlainTerm(type, around);
    }

    private static Object plain(Object value) {
        if (value instanceof Character) {
            return value.toString();
        }
        return value instanceof Enum<?> constant ? constant.name() : Moments.modern(value);
    }

    private static @Nullable Object converted(Object value, Scalar type) {
        try {
            if (value instanceof String text && type == Scalar.UUID) {
                return UUID.fromString(text);
            } else if (value instanceof String text && type == Scalar.DURATION) {
                return Duration.parse(text);
            } else if (!Kind.of(type).isTemporal()) {
                return null;
            }
            return Moments.exactly(value instanceof String text ? Moments.parse(text) : value, type);
        } catch (DateTimeException | IllegalArgumentException notThatType) {
            return null;
        }
    }
}
