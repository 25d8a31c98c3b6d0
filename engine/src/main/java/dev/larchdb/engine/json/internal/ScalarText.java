package dev.larchdb.engine.json.internal;

import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Base64;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import tools.jackson.core.io.NumberOutput;

/** The text of a scalar: ISO 8601 for times, Base64 for bytes, and the shortest digits that give a float back. */
public final class ScalarText {
    private static final Pattern NUMBER =
            Pattern.compile("[+-]?([0-9]++\\.?[0-9]*+|\\.[0-9]++)([eE][+-]?[0-9]{1,10})?");
    private static final Pattern UUID_TEXT = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
    private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");

    private ScalarText() {}

    static String of(Object value) {
        // Double.toString gives other digits from JDK 19 on.
        if (value instanceof Double number) {
            return NumberOutput.toString(number.doubleValue(), true);
        } else if (value instanceof Float number) {
            return NumberOutput.toString(number.floatValue(), true);
        }
        return value instanceof byte[] bytes ? Base64.getEncoder().encodeToString(bytes) : value.toString();
    }

    public static Object parse(Scalar type, String text) {
        try {
            return switch (type) {
                case STRING, ANY -> text;
                case BOOLEAN -> Boolean.valueOf(checked(text, text.equals("true") || text.equals("false")));
                case BYTE -> decimal(text).byteValueExact();
                case SHORT -> decimal(text).shortValueExact();
                case INT -> decimal(text).intValueExact();
                case LONG -> decimal(text).longValueExact();
                case BIG_INTEGER -> Codec.of(type).canonical(decimal(text));
                case DECIMAL -> decimal(text);
                case FLOAT -> floating(text, Float::valueOf);
                case DOUBLE -> floating(text, Double::valueOf);
                case BYTES -> Base64.getDecoder().decode(text);
                case UUID ->
                    UUID.fromString(checked(text, UUID_TEXT.matcher(text).matches()));
                case INSTANT -> Instant.parse(withT(text));
                case DATE -> LocalDate.parse(text);
                case TIME -> LocalTime.parse(text);
                case DATE_TIME -> LocalDateTime.parse(withT(text));
                case OFFSET_TIME -> OffsetTime.parse(text);
                case OFFSET_DATE_TIME -> OffsetDateTime.parse(withT(text));
                case ZONED_DATE_TIME -> zoned(withT(text));
                case DURATION -> Duration.parse(text);
            };
        } catch (IllegalArgumentException | ArithmeticException | DateTimeException e) {
            throw BadValueException.expected(expectation(type), text);
        }
    }

    /** Says what a value of the type looks like. */
    public static String expectation(Scalar type) {
        return switch (type) {
            case STRING, ANY -> "a string";
            case BOOLEAN -> "true or false";
            case BYTE -> "a whole number from -128 to 127";
            case SHORT -> "a whole number from -32768 to 32767";
            case INT -> "a whole number of 32 bits";
            case LONG -> "a whole number of 64 bits";
            case BIG_INTEGER -> "a whole number";
            case DECIMAL -> "a number";
            case FLOAT -> "a number in the range of a float";
            case DOUBLE -> "a number in the range of a double";
            case BYTES -> "bytes in Base64";
            case UUID -> "a UUID";
            case INSTANT -> "an instant such as 2024-12-31T23:59:00Z";
            case DATE -> "a date such as 2024-12-31";
            case TIME -> "a time such as 23:59:00";
            case DATE_TIME -> "a date and time such as 2024-12-31T23:59:00";
            case OFFSET_TIME -> "a time such as 23:59:00+01:00";
            case OFFSET_DATE_TIME -> "a date and time such as 2024-12-31T23:59:00+01:00";
            case ZONED_DATE_TIME -> "a date and time such as 2024-12-31T23:59:00+01:00[Europe/Oslo]";
            case DURATION -> "a duration such as PT1H30M";
        };
    }

    /** People put a space between a date and its time. */
    private static String withT(String text) {
        return text.replace(' ', 'T');
    }

    private static BigDecimal decimal(String text) {
        return new BigDecimal(checked(text, NUMBER.matcher(text).matches()));
    }

    private static Number floating(String text, Function<String, Number> parser) {
        Number value = parser.apply(text);
        checked(
                text,
                NOT_FINITE.contains(text) || (NUMBER.matcher(text).matches() && Double.isFinite(value.doubleValue())));
        return value;
    }

    /** The JDK's own parser does not take every zone that it prints. */
    private static ZonedDateTime zoned(String text) {
        int bracket = text.indexOf('[');
        if (bracket < 0 || !text.endsWith("]")) {
            return OffsetDateTime.parse(text).toZonedDateTime();
        }
        return OffsetDateTime.parse(text.substring(0, bracket))
                .atZoneSameInstant(ZoneId.of(text.substring(bracket + 1, text.length() - 1)));
    }

    private static String checked(String text, boolean valid) {
        if (!valid) {
            throw new IllegalArgumentException();
        }
        return text;
    }
}
