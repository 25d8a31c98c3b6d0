package dev.larchdb.engine.global;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** M's numbers: exact decimals with one spelling, which has no plus sign, exponent or needless zero. */
final class CanonicalNumbers {
    /** The most digits on either side of the point, which keeps a number's text and its sums small. */
    static final int MAX_DIGITS = 1000;

    private CanonicalNumbers() {}

    /** Returns the number that the text is the canonical spelling of, or null. */
    static @Nullable BigDecimal parse(String text) {
        int end = text.length();
        int start = end > 0 && text.charAt(0) == '-' ? 1 : 0;
        int point = digitsEnd(text, start);
        if (point > start && text.charAt(start) == '0') {
            return end == 1 ? BigDecimal.ZERO : null;
        }
        boolean canonical = point == end
                ? point > start
                : text.charAt(point) == '.'
                        && end > point + 1
                        && digitsEnd(text, point + 1) == end
                        && text.charAt(end - 1) != '0';
        return canonical && point - start <= MAX_DIGITS && end - point - 1 <= MAX_DIGITS ? new BigDecimal(text) : null;
    }

    /** Returns a number's exact value; a float or a double counts as the digits that it prints. */
    static BigDecimal exact(Number number) {
        BigDecimal exact = exactOrNull(number);
        if (exact == null) {
            throw new IllegalArgumentException(
                    "The number " + number + " is out of range for a global. Use a finite one" + " with at most "
                            + MAX_DIGITS + " digits on either side of the point.");
        }
        return exact;
    }

    static @Nullable BigDecimal exactOrNull(Number number) {
        if (number instanceof Long || number instanceof Integer || number instanceof Short || number instanceof Byte) {
            return BigDecimal.valueOf(number.longValue());
        }
        BigDecimal exact;
        if (number instanceof BigDecimal decimal) {
            exact = decimal;
        } else if (number instanceof BigInteger integer) {
            exact = new BigDecimal(integer);
        } else if (Double.isFinite(number.doubleValue())) {
            exact = new BigDecimal(number.toString());
        } else {
            return null;
        }
        return exact.scale() <= MAX_DIGITS && (long) exact.precision() - exact.scale() <= MAX_DIGITS ? exact : null;
    }

    /** Returns a {@code Long} where one holds the number, else a decimal with no exponent or trailing zero. */
    static Number narrow(BigDecimal number) {
        BigDecimal plain = number.scale() > 0 ? number.stripTrailingZeros() : number;
        if (plain.scale() > 0) {
            return plain;
        }
        plain = plain.setScale(0);
        if (plain.precision() < 19 || plain.unscaledValue().bitLength() < Long.SIZE) {
            return plain.longValue();
        }
        return plain;
    }

    static String text(BigDecimal number) {
        String plain = number.stripTrailingZeros().toPlainString();
        if (plain.startsWith("0.")) {
            return plain.substring(1);
        }
        return plain.startsWith("-0.") ? "-" + plain.substring(2) : plain;
    }

    private static int digitsEnd(String text, int from) {
        int at = from;
        while (at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9') {
            at++;
        }
        return at;
    }
}
