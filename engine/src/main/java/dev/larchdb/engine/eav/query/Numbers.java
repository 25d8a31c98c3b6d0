package dev.larchdb.engine.eav.query;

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
final class Numbers {
    private static final int MAX_INTEGER_DIGITS = 100_000;

    private Numbers() {}

    static boolean isNumeric(ValueType type) {
        return type instanceof Scalar scalar && Number.class.isAssignableFrom(scalar.javaType());
    }

    static boolean isFloating(Number number) {
        return number instanceof Double || number instanceof Float;
    }

    static int compare(Number a, Number b) {
        if (isSmallWhole(a) && isSmallWhole(b)) {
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

    static boolean isFinite(Number number) {
        return !isFloating(number) || Double.isFinite(number.doubleValue());
    }

    static BigDecimal decimal(Number finite) {
        if (finite instanceof BigDecimal decimal) {
            return decimal;
        } else if (isSmallWhole(finite)) {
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
    static @Nullable Number nearest(Number number, Scalar type) {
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

    private static long clamped(Number number, long least, long most) {
        if (isSmallWhole(number)) {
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

    private static boolean isSmallWhole(Number number) {
        return number instanceof Long || number instanceof Integer || number instanceof Short || number instanceof Byte;
    }
}
