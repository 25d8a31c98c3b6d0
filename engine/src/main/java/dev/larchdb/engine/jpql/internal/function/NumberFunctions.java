package dev.larchdb.engine.jpql.internal.function;

import static dev.larchdb.engine.jpql.internal.function.Arithmetic.number;
import static dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm.DOUBLE;
import static dev.larchdb.engine.jpql.internal.vocabulary.PlainTerm.INT;

import dev.larchdb.engine.eav.internal.value.Numbers;
import dev.larchdb.engine.eav.schema.ValueType;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The arithmetic operators, and functions of numbers. */
final class NumberFunctions {
    private NumberFunctions() {}

    static void addTo(Map<String, Builtin> all) {
        for (char operator : new char[] {'+', '-', '*', '/', '%'}) {
            all.put(
                    String.valueOf(operator),
                    new Builtin(
                            2,
                            2,
                            List.of(DOUBLE),
                            (terms, literals) -> new Builtin.Resolved(
                                    Arithmetic.wider(terms.get(0), terms.get(1)),
                                    a -> Arithmetic.apply(operator, number(a[0]), number(a[1])))));
        }
        all.put(
                "mod",
                Builtin.of(
                        INT,
                        2,
                        a -> Arithmetic.convert(
                                Arithmetic.apply('%', number(a[0]), number(a[1])), ValueType.Scalar.INT),
                        INT,
                        INT));
        all.put("negate", ofOwnType(1, a -> negated(number(a[0]))));
        all.put("abs", ofOwnType(1, a -> sign(a[0]) < 0 ? negated(number(a[0])) : a[0]));
        all.put("ceiling", ofOwnType(1, a -> rounded(number(a[0]), 0, RoundingMode.CEILING)));
        all.put("floor", ofOwnType(1, a -> rounded(number(a[0]), 0, RoundingMode.FLOOR)));
        all.put(
                "round",
                ofOwnType(
                        2,
                        a -> rounded(number(a[0]), a.length > 1 ? number(a[1]).longValue() : 0, RoundingMode.HALF_UP)));
        all.put(
                "trunc",
                ofOwnType(
                        2,
                        a -> rounded(number(a[0]), a.length > 1 ? number(a[1]).longValue() : 0, RoundingMode.DOWN)));
        all.put("pi", Builtin.of(DOUBLE, 0, a -> Math.PI));
        all.put("log10", Builtin.of(DOUBLE, 1, a -> Math.log10(positive(a[0])), DOUBLE));
        all.put(
                "atan2",
                Builtin.of(
                        DOUBLE,
                        2,
                        a -> Math.atan2(number(a[0]).doubleValue(), number(a[1]).doubleValue()),
                        DOUBLE,
                        DOUBLE));
        Map.<String, DoubleUnaryOperator>of(
                        "sin",
                        Math::sin,
                        "cos",
                        Math::cos,
                        "tan",
                        Math::tan,
                        "asin",
                        Math::asin,
                        "acos",
                        Math::acos,
                        "atan",
                        Math::atan,
                        "radians",
                        Math::toRadians,
                        "degrees",
                        Math::toDegrees)
                .forEach((name, body) -> all.put(
                        name,
                        Builtin.of(
                                DOUBLE, 1, a -> body.applyAsDouble(number(a[0]).doubleValue()), DOUBLE)));
        all.put("sign", Builtin.of(INT, 1, a -> sign(a[0]), DOUBLE));
        all.put("sqrt", Builtin.of(DOUBLE, 1, a -> Math.sqrt(number(a[0]).doubleValue()), DOUBLE));
        all.put("exp", Builtin.of(DOUBLE, 1, a -> Math.exp(number(a[0]).doubleValue()), DOUBLE));
        all.put("ln", Builtin.of(DOUBLE, 1, a -> Math.log(positive(a[0])), DOUBLE));
        all.put(
                "power",
                Builtin.of(
                        DOUBLE,
                        2,
                        a -> Math.pow(number(a[0]).doubleValue(), number(a[1]).doubleValue()),
                        DOUBLE,
                        DOUBLE));
    }

    private static Builtin ofOwnType(int most, Function<Object[], @Nullable Object> body) {
        return new Builtin(
                1,
                most,
                List.of(DOUBLE, INT),
                (terms, literals) -> new Builtin.Resolved(Arithmetic.wider(terms.get(0), terms.get(0)), body));
    }

    private static int sign(Object value) {
        return Integer.signum(Numbers.compare(number(value), 0));
    }

    private static Number negated(Number number) {
        return Arithmetic.apply('-', (byte) 0, number);
    }

    private static Number rounded(Number number, long places, RoundingMode mode) {
        if (!Numbers.isFinite(number)) {
            return number;
        } else if (Math.abs((double) places) > Arithmetic.MAX_DIGITS) {
            throw new ArithmeticException("it cannot round to " + places + " places");
        }
        BigDecimal exact = Arithmetic.decimal(number);
        return places >= exact.scale()
                ? number
                : Arithmetic.convert(
                        Arithmetic.withoutExponent(exact.setScale((int) places, mode)), Arithmetic.typeOf(number));
    }

    private static double positive(Object operand) {
        double value = number(operand).doubleValue();
        if (value <= 0) {
            throw new ArithmeticException(value + " has no logarithm");
        }
        return value;
    }
}
