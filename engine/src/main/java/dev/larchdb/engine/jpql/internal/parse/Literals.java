package dev.larchdb.engine.jpql.internal.parse;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Locale;

/** The values of literals, in the Java types that Hibernate gives them. */
final class Literals {
    private static final int MAX_DIGITS = 1000;

    private Literals() {}

    /** Reads a text in single quotes, or in double quotes with Java's escapes. */
    static String text(String quoted) {
        String inner = quoted.substring(1, quoted.length() - 1);
        return quoted.charAt(0) == '\'' ? inner.replace("''", "'") : inner.translateEscapes();
    }

    static Number number(String written) {
        String text = written.toLowerCase(Locale.ROOT);
        int end = text.length();
        while (Character.isLetter(text.charAt(end - 1))) {
            end--;
        }
        String digits = text.substring(0, end);
        BigDecimal exact = digits.length() > MAX_DIGITS ? null : new BigDecimal(digits);
        if (exact == null || Math.abs((long) exact.scale()) > MAX_DIGITS) {
            throw new IllegalArgumentException("it has more than " + MAX_DIGITS + " digits");
        }
        boolean whole = digits.indexOf('.') < 0 && digits.indexOf('e') < 0;
        return switch (text.substring(end)) {
            case "l" -> Long.valueOf(exact.longValueExact());
            case "f" -> Float.valueOf(digits);
            case "d" -> Double.valueOf(digits);
            case "bd" -> exact;
            case "bi" -> exact.toBigIntegerExact();
            default -> whole ? smallest(exact.toBigInteger()) : Double.valueOf(digits);
        };
    }

    /** Reads JDBC's escapes: <code>{d '2024-01-31'}</code>, and likewise {@code t} and {@code ts}. */
    static Object temporal(String kind, String text) {
        return switch (kind) {
            case "d" -> LocalDate.parse(text);
            case "t" -> LocalTime.parse(text);
            case "ts" -> LocalDateTime.parse(text.replace(' ', 'T'));
            default -> throw new IllegalArgumentException("it must start with d, t or ts");
        };
    }

    private static Number smallest(BigInteger whole) {
        if (whole.bitLength() < Integer.SIZE) {
            return whole.intValue();
        }
        return whole.bitLength() < Long.SIZE ? Long.valueOf(whole.longValue()) : whole;
    }
}
