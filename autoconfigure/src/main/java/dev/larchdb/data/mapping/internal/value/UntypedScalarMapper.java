package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.List;

/**
 * Stores a single value where the schema takes anything. The engine has only one type of time for such a place, so the
 * others get forms that sort as they do: a local one is an instant as if in UTC, one with a zone is that instant and the
 * zone, and a duration is a number of seconds.
 */
record UntypedScalarMapper(String where, ScalarMapper typed) implements ValueMapper {
    private static final int NANO_DIGITS = 9;

    @Override
    public ValueType storedType() {
        return typed.storedType();
    }

    @Override
    public Class<?> javaType() {
        return typed.javaType();
    }

    @Override
    public boolean storesNumbersAsTheyAre() {
        return typed.storesNumbersAsTheyAre();
    }

    @Override
    public Object write(Object value, int depth) {
        Object stored = typed.write(value, depth);
        return switch ((Scalar) typed.storedType()) {
            case DATE -> ((LocalDate) stored).atStartOfDay().toInstant(ZoneOffset.UTC);
            case TIME -> ((LocalTime) stored).atDate(LocalDate.EPOCH).toInstant(ZoneOffset.UTC);
            case DATE_TIME -> ((LocalDateTime) stored).toInstant(ZoneOffset.UTC);
            case OFFSET_TIME ->
                pair(((OffsetTime) stored).atDate(LocalDate.EPOCH).toZonedDateTime());
            case OFFSET_DATE_TIME -> pair(((OffsetDateTime) stored).toZonedDateTime());
            case ZONED_DATE_TIME -> pair((ZonedDateTime) stored);
            case DURATION -> seconds((Duration) stored);
            default -> stored;
        };
    }

    @Override
    public Object read(Object stored) {
        Object restored;
        try {
            restored = switch ((Scalar) typed.storedType()) {
                case DATE -> local(stored).toLocalDate();
                case TIME -> local(stored).toLocalTime();
                case DATE_TIME -> local(stored);
                case OFFSET_TIME -> zoned(stored).toOffsetDateTime().toOffsetTime();
                case OFFSET_DATE_TIME -> zoned(stored).toOffsetDateTime();
                case ZONED_DATE_TIME -> zoned(stored);
                case DURATION -> duration((BigDecimal) stored);
                default -> AnyMapper.untagged(stored);
            };
        } catch (RuntimeException e) {
            throw ScalarMapper.unreadable(this, where, stored, e);
        }
        return typed.read(restored);
    }

    private static List<Object> pair(ZonedDateTime time) {
        return List.of(time.toInstant(), time.getZone().getId());
    }

    private static ZonedDateTime zoned(Object stored) {
        List<?> pair = (List<?>) stored;
        return ((Instant) pair.get(0)).atZone(ZoneId.of((String) pair.get(1)));
    }

    private static LocalDateTime local(Object stored) {
        return LocalDateTime.ofInstant((Instant) stored, ZoneOffset.UTC);
    }

    private static BigDecimal seconds(Duration duration) {
        return BigDecimal.valueOf(duration.getSeconds()).add(BigDecimal.valueOf(duration.getNano(), NANO_DIGITS));
    }

    private static Duration duration(BigDecimal seconds) {
        BigDecimal whole = seconds.setScale(0, RoundingMode.FLOOR);
        return Duration.ofSeconds(
                whole.longValueExact(),
                seconds.subtract(whole).movePointRight(NANO_DIGITS).longValueExact());
    }
}
