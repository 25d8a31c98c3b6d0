package dev.larchdb.engine.transfer.internal.csv;

import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.ScalarText;
import dev.larchdb.engine.transfer.internal.csv.Conventions.DecimalMark;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Numbers with a decimal comma or with groups of digits. Only a number like 1,234 needs the others to be read. */
final class Numerals {
    private static final Pattern PARTS = Pattern.compile("([+-]?)([0-9.,' ]*[0-9][.,]?)([eE][+-]?[0-9]+)?");
    private static final Pattern DOUBTFUL = Pattern.compile("[1-9][0-9]{0,2}[.,][0-9]{3}");
    private static final Pattern WITH_POINT = digits(",", "\\.");
    private static final Pattern WITH_COMMA = digits("\\.", ",");

    private final Evidence<DecimalMark> marks;
    private final boolean pointIsUsual;

    /** Starts a file. Unless {@code pointIsUsual}, not even 1.234 is taken as it stands. */
    Numerals(@Nullable DecimalMark given, boolean pointIsUsual) {
        this.marks = new Evidence<>(given);
        this.pointIsUsual = pointIsUsual;
    }

    Object parse(Scalar type, String text) {
        Matcher parts = PARTS.matcher(signFirst(text.replace('\u2212', '-').replace('\u2019', '\'')));
        if (!parts.matches()) {
            return ScalarText.parse(type, text);
        }
        boolean whole = type != Scalar.DECIMAL && type != Scalar.DOUBLE && type != Scalar.FLOAT;
        if (whole && parts.group(3) != null) {
            throw new BadValueException(BadValueException.quote(text)
                    + " may have lost digits, as spreadsheets round long numbers. Write it out in full.");
        }
        String digits = parts.group(2);
        char mark = mark(digits, text, whole) == DecimalMark.COMMA ? ',' : '.';
        String plain = digits.replaceAll("[^0-9" + mark + "]", "").replace(mark, '.');
        try {
            return ScalarText.parse(type, parts.group(1) + plain + Objects.requireNonNullElse(parts.group(3), ""));
        } catch (BadValueException e) {
            throw BadValueException.expected(ScalarText.expectation(type), text);
        }
    }

    /** Accounts put a negative number in brackets, or its sign last. */
    private static String signFirst(String text) {
        boolean bracketed = text.startsWith("(") && text.endsWith(")");
        return bracketed || text.endsWith("-") ? "-" + text.substring(bracketed ? 1 : 0, text.length() - 1) : text;
    }

    private DecimalMark mark(String digits, String text, boolean whole) {
        if (DOUBTFUL.matcher(digits).matches()) {
            // Where a whole number belongs, 240.000 is hardly 240.
            DecimalMark chosen =
                    marks.choose(pointIsUsual && !whole && digits.contains(".") ? DecimalMark.POINT : null);
            if (chosen == null) {
                throw new BadValueException(
                        BadValueException.quote(text)
                                + " is ambiguous: its mark may start a fraction or a group of digits. Give --decimal point or --decimal comma.");
            }
            return chosen;
        }
        boolean point = WITH_POINT.matcher(digits).matches();
        boolean comma = WITH_COMMA.matcher(digits).matches();
        DecimalMark mark = point ? DecimalMark.POINT : DecimalMark.COMMA;
        if (point == comma ? !point : !marks.shows(mark)) {
            throw BadValueException.expected(
                    point == comma ? "a number" : "a number with the decimal mark that was given", text);
        }
        return mark;
    }

    /** Groups have three digits, or as in India two before the last three. */
    private static Pattern digits(String group, String mark) {
        return Pattern.compile("([0-9]*|[1-9][0-9]{0,2}(?:[" + group + "' ][0-9]{3}){1,30}|[1-9][0-9]?(?:" + group
                + "[0-9]{2}){1,30}" + group + "[0-9]{3})(" + mark + "[0-9]*)?");
    }
}
