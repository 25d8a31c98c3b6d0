package dev.larchdb.engine.eav.internal;

import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Converts between the types of numbers where nothing is lost. */
final class Numbers {
    /** Keeps a short text such as 1e999999999 from being written out in full. */
    private static final int MAX_IMPLIED_ZEROS = 10_000;

    private Numbers() {}

    /** Returns the number as a value of the type, or null if it is none. */
    static @Nullable Number fit(Number number, Scalar type) {
        if (isFloating(number) && (type == Scalar.DOUBLE || type == Scalar.FLOAT)) {
            double value = number.doubleValue();
            if (type == Scalar.DOUBLE) {
                return value;
            }
            float narrow = (float) value;
            return Double.compare(narrow, value) == 0 || Double.parseDouble(Float.toString(narrow)) == value
                    ? narrow
                    : null;
        }
        if (isWhole(number) && type == Scalar.LONG) {
            return number.longValue();
        }
        BigDecimal value = decimal(number);
        try {
            return value == null ? null : fit(value, type);
        } catch (ArithmeticException tooLargeOrFractional) {
            return null;
        }
    }

    static boolean isWhole(Object value) {
        return value instanceof Long || value instanceof Integer || value instanceof Short || value instanceof Byte;
    }

    static boolean isFloating(Object value) {
        return value instanceof Double || value instanceof Float;
    }

    private static @Nullable Number fit(BigDecimal value, Scalar type) {
        return switch (type) {
            case BYTE -> value.byteValueExact();
            case SHORT -> value.shortValueExact();
            case INT -> value.intValueExact();
            case LONG -> value.longValueExact();
            case BIG_INTEGER -> Math.abs((long) value.scale()) > MAX_IMPLIED_ZEROS ? null : value.toBigIntegerExact();
            case DECIMAL -> value;
            case FLOAT -> denotes(value.floatValue(), value) ? value.floatValue() : null;
            case DOUBLE -> denotes(value.doubleValue(), value) ? value.doubleValue() : null;
            default -> null;
        };
    }

    /** Tells whether a floating-point number is the decimal, exactly or as it prints. */
    private static boolean denotes(Number floating, BigDecimal value) {
        BigDecimal printed = decimal(floating);
        return printed != null
                && (printed.compareTo(value) == 0 || new BigDecimal(floating.doubleValue()).compareTo(value) == 0);
    }

    private static @Nullable BigDecimal decimal(Number number) {
        if (number instanceof BigDecimal value) {
            return value;
        } else if (number instanceof BigInteger value) {
            return new BigDecimal(value);
        } else if (isWhole(number)) {
            return BigDecimal.valueOf(number.longValue());
        }
        return isFloating(number) && Double.isFinite(number.doubleValue()) ? new BigDecimal(number.toString()) : null;
    }
}
