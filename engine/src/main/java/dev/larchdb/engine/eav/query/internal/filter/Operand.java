package dev.larchdb.engine.eav.query.internal.filter;

import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.internal.value.Numbers;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.internal.path.Field;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * An argument, placed among the values that a field can hold.
 *
 * @param value the argument in the field's type, or else its neighbour there; null if it lies beyond all values
 * @param side the sign of the argument minus the value
 */
public record Operand(@Nullable Object value, int side) {
    public static Operand of(Object argument, Field field, boolean fold) {
        ValueType type = field.type();
        if (argument instanceof Number number && Numbers.isNumeric(type)) {
            Number nearest = Numbers.nearest(number, (Scalar) type);
            return new Operand(nearest, Numbers.compare(number, nearest == null ? 0 : nearest));
        }
        boolean fits = type instanceof Scalar scalar
                ? scalar.javaType().isInstance(argument)
                : expected(type).isInstance(argument);
        if (!fits) {
            throw new IllegalArgumentException(field + " holds "
                    + expected(type).getSimpleName() + " values, and"
                    + " cannot be compared with the " + argument.getClass().getSimpleName() + " "
                    + Display.value(argument) + ".");
        }
        return new Operand(fold ? Values.folded(argument) : argument, 0);
    }

    private static Class<?> expected(ValueType type) {
        if (type instanceof Scalar scalar) {
            return scalar.javaType();
        }
        return type instanceof ValueType.EnumOf
                ? String.class
                : type instanceof ValueType.ListOf ? List.class : Map.class;
    }
}
