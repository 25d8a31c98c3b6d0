package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import java.time.Instant;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.List;
import java.util.Objects;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/** Stores all that a calendar's {@code equals} looks at, as an embedded value that queries compare by its instant. */
@SuppressWarnings("JavaUtilDate")
record CalendarMapper(String where, Class<?> javaType, ValueMapper parts) implements ValueMapper {
    /** The stored form. An aggregate or a scroll position has only the instant. */
    record Parts(
            Instant instant,
            @Nullable String zone,
            @Nullable String system,
            boolean lenient,
            int firstDayOfWeek,
            int minimalDaysInFirstWeek,
            @Nullable Instant gregorianChange) {

        static Parts of(Calendar calendar) {
            return new Parts(
                    calendar.toInstant(),
                    calendar.getTimeZone().getID(),
                    calendar.getCalendarType(),
                    calendar.isLenient(),
                    calendar.getFirstDayOfWeek(),
                    calendar.getMinimalDaysInFirstWeek(),
                    calendar instanceof GregorianCalendar gregorian
                            ? Instant.ofEpochMilli(
                                    gregorian.getGregorianChange().getTime())
                            : null);
        }

        Calendar toCalendar() {
            Calendar.Builder builder =
                    new Calendar.Builder().setCalendarType(Objects.requireNonNullElse(system, "gregory"));
            if (zone != null) {
                builder.setTimeZone(TimeZone.getTimeZone(zone))
                        .setWeekDefinition(firstDayOfWeek, minimalDaysInFirstWeek);
            }
            Calendar calendar = builder.setInstant(0).build();
            if (gregorianChange != null && calendar instanceof GregorianCalendar gregorian) {
                gregorian.setGregorianChange(Date.from(gregorianChange));
            }
            calendar.setLenient(lenient || zone == null);
            calendar.setTimeInMillis(instant.toEpochMilli());
            return calendar;
        }
    }

    static boolean handles(Class<?> type) {
        return type == Calendar.class || type == GregorianCalendar.class;
    }

    @Override
    public ValueType storedType() {
        return parts.storedType();
    }

    @Override
    public Object write(Object value, int depth) {
        Calendar calendar = (Calendar) value;
        Parts stored = Parts.of(calendar);
        Calendar copy = Calendar.getAvailableCalendarTypes().contains(stored.system()) ? stored.toCalendar() : null;
        if (copy == null || copy.getClass() != calendar.getClass() || !copy.equals(calendar)) {
            throw new MappingException(where + " holds a " + calendar.getClass().getName() + " in the zone "
                    + stored.zone() + ", which would not read back equal. Use one of the JDK's calendars with a zone"
                    + " from TimeZone.getTimeZone, or register converters for it.");
        }
        return parts.write(stored, depth);
    }

    @Override
    public @Nullable Object comparand(Object value) {
        return value instanceof Calendar calendar ? calendar.toInstant() : null;
    }

    @Override
    public Object read(Object stored) {
        return ((Parts) parts.read(stored)).toCalendar();
    }

    @Override
    public ValueProperty key() {
        return Objects.requireNonNull(parts.property("instant"));
    }

    @Override
    public List<ValueProperty> properties() {
        return List.of(key());
    }
}
