package dev.larchdb.engine.eav.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * Numbers by value, whatever their type or scale.
 *
 * <p>A floating-point number with a fraction stands for the decimal that Java prints for it, so the double 0.99, the
 * float 0.99 and the decimal 0.990 are equal; a whole one stands for its exact value. Both zeros are equal, and NaN
 * equals itself and is above infinity.
 */
public final class Numbers {
    private static final int MAX_INTEGER_DIGITS = 100_000;

    /** Keeps a short text such as 1e999999999 from being written out in full. */
    private static final int MAX_IMPLIED_ZEROS = 10_000;

    private Numbers() {}

    public static boolean isNumeric(ValueType type) {
        return type instanceof Scalar scalar && Number.class.isAssignableFrom(scalar.javaType());
    }

    public static boolean isFloating(Object number) {
        return number instanceof Double || number instanceof Float;
    }

    public static int compare(Number a, Number b) {
        if (isWhole(a) && isWhole(b)) {
            return Long.compare(a.longValue(), b.longValue());
        }
        if (isFloating(a) && a.getClass() == b.getClass()) {
            return Double.compare(a.doubleValue() + 0.0, b.doubleValue() + 0.0);
        }
        if (!isFinite(a) || !isFinite(b)) {
            return Double.compare(isFinite(a) ? 0 : a.doubleValue(), isFinite(b) ? 0 : b.doubleValue());
        }
        return decimal(a).compareTo(decimal(b));
    }

    /** Returns a hash that is the same for equal numbers, and differs for neighbouring longs that no double tells apart. */
    static int hash(Number number) {
        return Long.hashCode((isWhole(number) ? number.longValue() : bits(number)) * 0x9E3779B97F4A7C15L);
    }

    private static long bits(Number number) {
        double near =
                number instanceof Float && isFinite(number) ? decimal(number).doubleValue() : number.doubleValue();
        if (near != Math.rint(near) || Math.abs(near) > 0x1p63) {
            return Double.doubleToLongBits(near);
        }
        return Math.abs(near) < 0x1p53 ? (long) near : decimal(number).longValue();
    }

    public static boolean isFinite(Number number) {
        return !isFloating(number) || Double.isFinite(number.doubleValue());
    }

    public static BigDecimal decimal(Number finite) {
        if (finite instanceof BigDecimal decimal) {
            return decimal;
        } else if (isWhole(finite)) {
            return BigDecimal.valueOf(finite.longValue());
        } else if (finite instanceof BigInteger whole) {
            return new BigDecimal(whole);
        }
        double value = finite.doubleValue();
        return isFloating(finite) && value == Math.rint(value)
                ? new BigDecimal(value)
                : new BigDecimal(finite.toString());
    }

    /**
     * Returns a value of the type such that no other lies between it and the number, or null if the number lies
     * beyond all of an unbounded type.
     */
    public static @Nullable Number nearest(Number number, Scalar type) {
        if (type.javaType().isInstance(number)) {
            return number;
        }
        return switch (type) {
            case BYTE -> Byte.valueOf((byte) clamped(number, Byte.MIN_VALUE, Byte.MAX_VALUE));
            case SHORT -> Short.valueOf((short) clamped(number, Short.MIN_VALUE, Short.MAX_VALUE));
            case INT -> Integer.valueOf((int) clamped(number, Integer.MIN_VALUE, Integer.MAX_VALUE));
            case LONG -> Long.valueOf(clamped(number, Long.MIN_VALUE, Long.MAX_VALUE));
            case FLOAT ->
                isFinite(number) ? Float.valueOf(decimal(number).toString()) : Float.valueOf(number.floatValue());
            case DOUBLE ->
                isFinite(number) ? Double.valueOf(decimal(number).toString()) : Double.valueOf(number.doubleValue());
            case BIG_INTEGER -> isFinite(number) ? whole(decimal(number)) : null;
            default -> isFinite(number) ? decimal(number) : null;
        };
    }

    /** Returns the number as a value of the type, or null if it is none. */
    public static @Nullable Number fit(Number number, Scalar type) {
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
        try {
            return isKnown(number) && isFinite(number) ? fit(decimal(number), type) : null;
        } catch (ArithmeticException tooLargeOrFractional) {
            return null;
        }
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

    private static boolean isKnown(Number number) {
        return isWhole(number) || isFloating(number) || number instanceof BigDecimal || number instanceof BigInteger;
    }

    /** Tells whether a floating-point number is the decimal, exactly or as it prints. */
    private static boolean denotes(Number floating, BigDecimal value) {
        return isFinite(floating)
                && (new BigDecimal(floating.toString()).compareTo(value) == 0
                        || new BigDecimal(floating.doubleValue()).compareTo(value) == 0);
    }

    private static long clamped(Number number, long least, long most) {
        if (isWhole(number)) {
            return Math.max(least, Math.min(most, number.longValue()));
        }
        if (compare(number, least) <= 0) {
            return least;
        }
        return compare(number, most) >= 0 ? most : whole(decimal(number)).longValue();
    }

    private static BigInteger whole(BigDecimal number) {
        // Rounding a number with a huge exponent would first write out all its zeros.
        long digits = (long) number.precision() - number.scale();
        if (digits <= 0 || number.signum() == 0) {
            return BigInteger.ZERO;
        }
        if (digits > MAX_INTEGER_DIGITS) {
            throw new IllegalArgumentException("A number with " + digits + " digits cannot be compared with integers.");
        }
        return number.setScale(0, RoundingMode.DOWN).toBigInteger();
    }

    /** Tells whether a value is a whole number of a type that a long holds. */
    static boolean isWhole(Object number) {
        return number instanceof Long || number instanceof Integer || number instanceof Short || number instanceof Byte;
    }
}
