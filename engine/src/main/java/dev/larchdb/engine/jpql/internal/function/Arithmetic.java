package dev.larchdb.engine.jpql.internal.function;

import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.internal.value.Numbers;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.jpql.internal.vocabulary.Term;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;

/** Computes in the wider type of two numbers, and refuses a result that the type cannot hold. */
public final class Arithmetic {
    private static final List<Scalar> BY_WIDTH = List.of(
            Scalar.BYTE,
            Scalar.SHORT,
            Scalar.INT,
            Scalar.LONG,
            Scalar.BIG_INTEGER,
            Scalar.DECIMAL,
            Scalar.FLOAT,
            Scalar.DOUBLE);

    /** Keeps a few characters of a statement from filling the heap with digits. */
    static final int MAX_DIGITS = 100_000;

    private Arithmetic() {}

    /** Returns the term of a result from numbers of two terms, of which either may be unknown. */
    public static Term wider(Term one, Term other) {
        ValueType reported = wider(ReportedNumber.reportedOf(one), ReportedNumber.reportedOf(other));
        ValueType computed = wider(one.stored(), other.stored());
        return ReportedNumber.of(computed == Scalar.FLOAT ? wider(computed, reported) : computed, reported);
    }

    private static ValueType wider(ValueType one, ValueType other) {
        int width = Math.max(BY_WIDTH.indexOf(one), BY_WIDTH.indexOf(other));
        return width < 0 ? Scalar.ANY : BY_WIDTH.get(width);
    }

    /** Returns a number in a type if that is wider than its own, or decimal, or is whole and holds it; and else as it is. */
    public static Object adapted(Object value, ValueType type) {
        if (!(value instanceof Number number)
                || !(type instanceof Scalar scalar)
                || scalar.javaType() == value.getClass()) {
            return value;
        }
        Scalar own = typeOf(number);
        if (scalar == Scalar.DECIMAL || BY_WIDTH.indexOf(scalar) > BY_WIDTH.indexOf(own)) {
            return Numbers.isFinite(number) || scalar != Scalar.DECIMAL ? convert(number, scalar) : value;
        }
        Number nearest = isWhole(own) && isWhole(scalar) ? Numbers.nearest(number, scalar) : null;
        return nearest != null && Numbers.compare(nearest, number) == 0 ? nearest : value;
    }

    /** Converts as a cast does. For a whole type it rounds a decimal's half away from zero, and a double's upward. */
    public static Number convert(Number number, Scalar type) {
        if (type.javaType() == number.getClass()) {
            return number;
        }
        Number rounded = isWhole(type) && !isWhole(typeOf(number))
                ? decimal(number)
                        .setScale(
                                0,
                                number instanceof BigDecimal || number.doubleValue() > 0
                                        ? RoundingMode.HALF_UP
                                        : RoundingMode.HALF_DOWN)
                : number;
        Number result = Numbers.nearest(rounded, type);
        if (result == null
                || (isWhole(type)
                        ? Numbers.compare(result, rounded) != 0
                        : Numbers.isFinite(number) != Numbers.isFinite(result))) {
            throw tooLarge(Display.value(number), type);
        }
        return result;
    }

    static Number number(Object value) {
        if (value instanceof Number number) {
            return number;
        }
        throw new IllegalArgumentException(Display.value(value) + " is not a number");
    }

    static Scalar typeOf(Number number) {
        if (number instanceof Integer) {
            return Scalar.INT;
        } else if (number instanceof Long) {
            return Scalar.LONG;
        } else if (number instanceof Double) {
            return Scalar.DOUBLE;
        } else if (number instanceof Float) {
            return Scalar.FLOAT;
        } else if (number instanceof BigInteger) {
            return Scalar.BIG_INTEGER;
        }
        return number instanceof Short ? Scalar.SHORT : number instanceof Byte ? Scalar.BYTE : Scalar.DECIMAL;
    }

    static BigDecimal decimal(Number number) {
        if (!Numbers.isFinite(number)) {
            throw new ArithmeticException(number + " is not a finite number");
        }
        return bounded(Numbers.decimal(number));
    }

    /** Applies one of {@code + - * / %}. Whole numbers divide without a fraction. */
    static Number apply(char operator, Number a, Number b) {
        Scalar one = typeOf(a);
        Scalar other = typeOf(b);
        Scalar type = one == other || BY_WIDTH.indexOf(one) > BY_WIDTH.indexOf(other) ? one : other;
        if ((operator == '/' || operator == '%') && Numbers.compare(b, 0) == 0) {
            throw new ArithmeticException("it divides by zero");
        }
        return switch (type) {
            case BYTE, SHORT, INT, LONG -> onWhole(operator, a.longValue(), b.longValue(), type);
            case FLOAT -> Float.valueOf((float) onFloating(operator, a.floatValue(), b.floatValue()));
            case DOUBLE -> Double.valueOf(onFloating(operator, a.doubleValue(), b.doubleValue()));
            case BIG_INTEGER ->
                operator == '/'
                        ? decimal(a).toBigInteger().divide(decimal(b).toBigInteger())
                        : onDecimals(operator, decimal(a), decimal(b)).toBigInteger();
            default -> onDecimals(operator, decimal(a), decimal(b));
        };
    }

    private static Number onWhole(char operator, long a, long b, Scalar type) {
        long result;
        try {
            result = switch (operator) {
                case '+' -> Math.addExact(a, b);
                case '-' -> Math.subtractExact(a, b);
                case '*' -> Math.multiplyExact(a, b);
                case '/' -> b == -1 ? Math.negateExact(a) : a / b;
                default -> a % b;
            };
        } catch (ArithmeticException e) {
            throw tooLarge(a + " " + operator + " " + b, type);
        }
        return type == Scalar.INT && (int) result == result ? Integer.valueOf((int) result) : convert(result, type);
    }

    private static double onFloating(char operator, double a, double b) {
        return switch (operator) {
            case '+' -> a + b;
            case '-' -> a - b;
            case '*' -> a * b;
            case '/' -> a / b;
            default -> a % b;
        };
    }

    private static BigDecimal onDecimals(char operator, BigDecimal a, BigDecimal b) {
        return switch (operator) {
            case '+' -> a.add(b);
            case '-' -> a.subtract(b);
            case '*' -> bounded(a.multiply(b));
            case '/' -> withoutExponent(a.divide(b, MathContext.DECIMAL128));
            default -> a.remainder(b);
        };
    }

    static BigDecimal withoutExponent(BigDecimal number) {
        return number.scale() < 0 ? bounded(number).setScale(0, RoundingMode.UNNECESSARY) : number;
    }

    private static BigDecimal bounded(BigDecimal number) {
        if (Math.abs((long) number.scale()) > MAX_DIGITS || number.precision() > MAX_DIGITS) {
            throw new ArithmeticException("a number has more than " + MAX_DIGITS + " digits");
        }
        return number;
    }

    public static boolean isWhole(ValueType type) {
        int width = BY_WIDTH.indexOf(type);
        return width >= 0 && width <= BY_WIDTH.indexOf(Scalar.BIG_INTEGER);
    }

    private static ArithmeticException tooLarge(String number, Scalar type) {
        return new ArithmeticException(number + " does not fit in the type "
                + type.javaType().getSimpleName() + ", so cast an operand to a wider one");
    }
}
