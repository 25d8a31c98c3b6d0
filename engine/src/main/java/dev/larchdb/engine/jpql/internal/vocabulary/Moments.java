package dev.larchdb.engine.jpql.internal.vocabulary;

import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import org.jspecify.annotations.Nullable;

/** Converts between the kinds of dates and times. One without a zone lies in the JVM's, as it does for JDBC. */
public final class Moments {
    private Moments() {}

    /** Returns a date of {@code java.util} or {@code java.sql} as one of {@code java.time}, and any other value as it is. */
    @SuppressWarnings("JavaUtilDate")
    public static Object modern(Object value) {
        if (value instanceof java.util.Calendar calendar) {
            return calendar.toInstant();
        } else if (!(value instanceof java.util.Date date)) {
            return value;
        } else if (date instanceof java.sql.Date day) {
            return day.toLocalDate();
        } else {
            return date instanceof java.sql.Time time ? time.toLocalTime() : date.toInstant();
        }
    }

    /** Reads ISO 8601, also with a space before the time. */
    public static Object parse(String written) {
        String text = written.strip().replace(' ', 'T');
        if (text.indexOf(':') == 2) {
            return DateTimeFormatter.ISO_TIME.parseBest(text, OffsetTime::from, LocalTime::from);
        }
        return text.indexOf(':') < 0
                ? LocalDate.parse(text)
                : DateTimeFormatter.ISO_DATE_TIME.parseBest(text, ZonedDateTime::from, LocalDateTime::from);
    }

    /** Converts a date or a time, dropping what the type lacks. Returns null for any other value, and for a time as a date. */
    public static @Nullable Object convert(Object value, Scalar type, ZoneId zoneOfInstants) {
        if (type.javaType().isInstance(value)) {
            return value;
        }
        ZonedDateTime moment = zoned(value, zoneOfInstants);
        if (moment == null
                || (Kind.of(type) == Kind.MOMENT && (value instanceof LocalTime || value instanceof OffsetTime))) {
            return null;
        }
        // A local time that the zone skips is still itself.
        LocalDateTime local = value instanceof LocalDateTime own
                ? own
                : value instanceof LocalDate day ? day.atStartOfDay() : moment.toLocalDateTime();
        return switch (type) {
            case DATE -> local.toLocalDate();
            case TIME -> local.toLocalTime();
            case DATE_TIME -> local;
            case INSTANT -> moment.toInstant();
            case OFFSET_TIME -> moment.toOffsetDateTime().toOffsetTime();
            case OFFSET_DATE_TIME -> moment.toOffsetDateTime();
            case ZONED_DATE_TIME -> moment;
            default -> null;
        };
    }

    /** Returns the type to which values of two types of one kind both convert without loss. */
    public static Scalar common(Scalar one, Scalar other) {
        return precision(one) >= precision(other) ? one : other;
    }

    /** Converts to a type of the same kind, or returns null if something would be lost. */
    static @Nullable Object exactly(Object value, Scalar type) {
        ZoneId zone = ZoneId.systemDefault();
        boolean time = value instanceof LocalTime || value instanceof OffsetTime;
        if (time != (Kind.of(type) == Kind.TIME_OF_DAY)
                || (type == Scalar.DATE && !LocalTime.MIDNIGHT.equals(convert(value, Scalar.TIME, zone)))) {
            return null;
        }
        return convert(value, type, zone);
    }

    private static int precision(Scalar type) {
        return switch (type) {
            case DATE, TIME -> 0;
            case DATE_TIME -> 1;
            default -> 2;
        };
    }

    private static @Nullable ZonedDateTime zoned(Object value, ZoneId zoneOfInstants) {
        if (value instanceof ZonedDateTime zoned) {
            return zoned;
        } else if (value instanceof OffsetDateTime offset) {
            return offset.toZonedDateTime();
        } else if (value instanceof Instant instant) {
            return instant.atZone(zoneOfInstants);
        } else if (value instanceof LocalDateTime local) {
            return local.atZone(ZoneId.systemDefault());
        } else if (value instanceof LocalDate day) {
            return day.atStartOfDay(ZoneId.systemDefault());
        } else if (value instanceof OffsetTime time) {
            return time.atDate(LocalDate.EPOCH).toZonedDateTime();
        }
        return value instanceof LocalTime time ? time.atDate(LocalDate.EPOCH).atZone(ZoneId.systemDefault()) : null;
    }
}
