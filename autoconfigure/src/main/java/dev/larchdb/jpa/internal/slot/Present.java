package dev.larchdb.jpa.internal.slot;

import dev.larchdb.jpa.internal.layout.Site;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.springframework.data.mapping.MappingException;

/** The present, in each type that a timestamp or a version may have. It has microseconds, as a SQL timestamp does. */
@SuppressWarnings({"JavaUtilDate", "JavaTimeDefaultTimeZone"})
final class Present {
    private static final Map<Class<?>, Function<ZonedDateTime, Object>> FORMS = Map.ofEntries(
            Map.entry(Instant.class, ZonedDateTime::toInstant),
            Map.entry(LocalDateTime.class, ZonedDateTime::toLocalDateTime),
            Map.entry(LocalDate.class, ZonedDateTime::toLocalDate),
            Map.entry(LocalTime.class, ZonedDateTime::toLocalTime),
            Map.entry(OffsetDateTime.class, ZonedDateTime::toOffsetDateTime),
            Map.entry(OffsetTime.class, now -> now.toOffsetDateTime().toOffsetTime()),
            Map.entry(ZonedDateTime.class, now -> now),
            Map.entry(Year.class, Year::from),
            Map.entry(YearMonth.class, YearMonth::from),
            Map.entry(Date.class, now -> Timestamp.from(now.toInstant())),
            Map.entry(Timestamp.class, now -> Timestamp.from(now.toInstant())),
            Map.entry(java.sql.Date.class, now -> java.sql.Date.valueOf(now.toLocalDate())),
            Map.entry(java.sql.Time.class, now -> java.sql.Time.valueOf(now.toLocalTime())),
            Map.entry(Calendar.class, GregorianCalendar::from));

    private Present() {}

    static void requireSuits(Site.Basic site, String role) {
        if (!FORMS.containsKey(site.mapper().javaType())) {
            throw new MappingException(site.path() + " is " + role + ", but a "
                    + site.mapper().javaType().getSimpleName() + ". Declare it as an Instant or a LocalDateTime.");
        }
    }

    static Object in(Class<?> type, Instant instant) {
        return Objects.requireNonNull(FORMS.get(type))
                .apply(instant.truncatedTo(ChronoUnit.MICROS).atZone(ZoneId.systemDefault()));
    }
}
