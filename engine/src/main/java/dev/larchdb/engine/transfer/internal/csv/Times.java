package dev.larchdb.engine.transfer.internal.csv;

import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.ScalarText;
import dev.larchdb.engine.transfer.internal.csv.Conventions.DateOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates and times in their common spellings, with English names of months. */
final class Times {
    private static final String CLOCK =
            "(?<hour>\\d{1,2}):(?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)? ?(?:(?<half>[ap])\\.?m\\.?)?"
                    + " ?(?<utc>z|utc|gmt)? ?(?<offset>[+-]\\d\\d(?::?\\d\\d)?)?";
    private static final Pattern TIME = Pattern.compile("(?<date>.*?)(?:^|t|,? (?:at )?)" + CLOCK);
    private static final Pattern WEEKDAY = Pattern.compile("^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? ");
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})[-/. ]+(\\d{1,2}|[a-z]+)[-/. ]+(\\d{1,2})\\.?");
    private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)");
    private static final Pattern YEAR_LAST = Pattern.compile(
            "(\\d{1,2}|[a-z]+)(?:st|nd|rd|th)?([-/. ]+)(\\d{1,2}|[a-z]+)(?:st|nd|rd|th)?[-/., ]+(\\d{4}|\\d\\d)");
    private static final int MAX_LENGTH = 100;

    private final Evidence<DateOrder> orders;
    private final Conventions conventions;
    private boolean shortYearSeen;

    Times(Conventions conventions) {
        this.orders = new Evidence<>(conventions.dates());
        this.conventions = conventions;
    }

    /** Returns where the years of two digits begin, if one has been read. */
    OptionalInt yearsFrom() {
        return shortYearSeen ? OptionalInt.of(conventions.yearsFrom()) : OptionalInt.empty();
    }

    Object parse(Scalar type, String text) {
        try {
            return ScalarText.parse(type, text);
        } catch (BadValueException notIso) {
            try {
                if (text.length() > MAX_LENGTH) {
                    throw notIso;
                }
                return loosely(type, text);
            } catch (DateTimeException e) {
                throw notIso;
            }
        }
    }

    private Object loosely(Scalar type, String text) {
        String lower = text.toLowerCase(Locale.ROOT).replaceAll(" +", " ");
        Matcher clock = TIME.matcher(lower);
        boolean timed = clock.matches();
        LocalTime time = timed ? time(clock) : LocalTime.MIDNIGHT;
        ZoneOffset offset = !timed
                ? null
                : clock.group("offset") != null
                        ? ZoneOffset.of(clock.group("offset"))
                        : clock.group("utc") != null ? ZoneOffset.UTC : null;
        if (type == Scalar.TIME || type == Scalar.OFFSET_TIME) {
            require(timed && clock.group("date").isEmpty() && (offset == null) == (type == Scalar.TIME));
            return offset == null ? time : time.atOffset(offset);
        }
        LocalDateTime local = date(timed ? clock.group("date") : lower, text).atTime(time);
        if (type == Scalar.DATE || type == Scalar.DATE_TIME) {
            require(type == Scalar.DATE ? time.equals(LocalTime.MIDNIGHT) : offset == null);
            return type == Scalar.DATE ? local.toLocalDate() : local;
        }
        ZonedDateTime zoned = offset != null ? local.atZone(offset) : inZone(local, text);
        return type == Scalar.INSTANT
                ? zoned.toInstant()
                : type == Scalar.OFFSET_DATE_TIME ? zoned.toOffsetDateTime() : zoned;
    }

    private ZonedDateTime inZone(LocalDateTime local, String text) {
        ZoneId zone = conventions.zone();
        if (zone == null) {
            throw new BadValueException(BadValueException.quote(text)
                    + " is ambiguous: it has no offset from UTC. Give --zone, such as --zone UTC.");
        } else if (zone.getRules().getValidOffsets(local).size() != 1) {
            throw new BadValueException(BadValueException.quote(text) + " is skipped or comes twice in " + zone
                    + ", as the clocks change. Add its offset.");
        }
        return local.atZone(zone);
    }

    private static LocalTime time(Matcher clock) {
        int hour = Integer.parseInt(clock.group("hour"));
        if (clock.group("half") != null) {
            require(hour >= 1 && hour <= 12);
            hour = hour % 12 + (clock.group("half").equals("p") ? 12 : 0);
        }
        String fraction = Objects.requireNonNullElse(clock.group("fraction"), "") + "000000000";
        return LocalTime.of(
                hour,
                Integer.parseInt(clock.group("minute")),
                Integer.parseInt(Objects.requireNonNullElse(clock.group("second"), "0")),
                Integer.parseInt(fraction.substring(0, 9)));
    }

    private LocalDate date(String spelled, String text) {
        String date = WEEKDAY.matcher(spelled).replaceFirst("");
        for (Matcher parts : List.of(YEAR_FIRST.matcher(date), COMPACT.matcher(date))) {
            if (parts.matches()) {
                return date(Integer.parseInt(parts.group(1)), parts.group(2), parts.group(3));
            }
        }
        Matcher parts = YEAR_LAST.matcher(date);
        require(parts.matches());
        int year = year(parts.group(4), text);
        String first = parts.group(1);
        String second = parts.group(3);
        boolean dayFirst = isName(second)
                || (!isName(first)
                        && isDayFirst(
                                Integer.parseInt(first),
                                Integer.parseInt(second),
                                parts.group(2).startsWith("."),
                                text));
        return dayFirst ? date(year, second, first) : date(year, first, second);
    }

    /** No value of a file can show that 12/11/10 ends with its year, so the user must give the order. */
    private int year(String digits, String text) {
        int year = Integer.parseInt(digits);
        if (digits.length() == 4) {
            return year;
        } else if (conventions.dates() == null) {
            throw new BadValueException(BadValueException.quote(text)
                    + " is ambiguous: its year has two digits. Give --dates dmy or --dates mdy, or write all four.");
        }
        shortYearSeen = true;
        return conventions.yearsFrom() + Math.floorMod(year - conventions.yearsFrom(), 100);
    }

    /** Those who write dots put the day first. */
    private boolean isDayFirst(int first, int second, boolean dotted, String text) {
        if (first == second) {
            return true;
        } else if (first > 12 || second > 12) {
            require(Math.min(first, second) <= 12);
            if (!orders.shows(first > 12 ? DateOrder.DMY : DateOrder.MDY)) {
                throw BadValueException.expected("a date in the order that was given", text);
            }
            return first > 12;
        }
        DateOrder order = orders.choose(dotted ? DateOrder.DMY : null);
        if (order == null) {
            throw new BadValueException(BadValueException.quote(text)
                    + " is ambiguous: the day or the month may come first. Give --dates dmy or --dates mdy.");
        }
        return order == DateOrder.DMY;
    }

    private static LocalDate date(int year, String month, String day) {
        require(!isName(day));
        return LocalDate.of(
                year, isName(month) ? named(month) : Month.of(Integer.parseInt(month)), Integer.parseInt(day));
    }

    private static Month named(String name) {
        List<Month> months = Arrays.stream(Month.values())
                .filter(month -> month.name().startsWith(name.toUpperCase(Locale.ROOT)))
                .toList();
        require(name.length() >= 3 && !months.isEmpty());
        return months.get(0);
    }

    private static boolean isName(String part) {
        return Character.isLetter(part.charAt(0));
    }

    private static void require(boolean condition) {
        if (!condition) {
            throw new DateTimeException("not of the expected form");
        }
    }
}
