package dev.larchdb.engine.eav.internal.value;

import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.item.internal.ComponentType;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.UUID;

/**
 * A scalar, as components that sort as the values do.
 *
 * <pre>
 * decimal, big integer  the decimal, its scale
 * date, time            the epoch day; the nanosecond of the day
 * date and time         the instant that it would be in UTC
 * offset time           nanoseconds from midnight in UTC, the offset in seconds
 * offset or zoned time  the instant, the offset in seconds or the zone's id
 * duration              seconds, nanoseconds
 * </pre>
 */
public final class ScalarCodec extends Codec {
    private static final long NANOS = 1_000_000_000L;

    private final Scalar scalar;

    ScalarCodec(Scalar scalar) {
        super(scalar);
        this.scalar = scalar;
    }

    @Override
    public Object canonical(Object value) {
        return scalar.javaType().isInstance(value) ? value : fitted(value);
    }

    private Object fitted(Object value) {
        Number fitted = value instanceof Number number ? Numbers.fit(number, scalar) : null;
        if (fitted == null) {
            throw mismatch("a value of type " + scalar.javaType().getSimpleName(), value);
        }
        return fitted;
    }

    @Override
    void write(KeyWriter out, Object value, int depth) {
        if (scalar == Scalar.LONG && value instanceof Long number) {
            out.longValue(number);
        } else {
            writeAny(out, canonical(value));
        }
    }

    @SuppressWarnings("JavaDurationGetSecondsToToSeconds") // The two parts of a duration.
    private void writeAny(KeyWriter out, Object value) {
        switch (scalar) {
            case STRING -> out.string((String) value);
            case BYTE, SHORT, INT, LONG -> out.longValue(((Number) value).longValue());
            case BOOLEAN, FLOAT, DOUBLE, BYTES, UUID, INSTANT, ANY -> out.value(value);
            case BIG_INTEGER -> out.decimal(new BigDecimal((BigInteger) value)).longValue(0);
            case DECIMAL -> out.decimal((BigDecimal) value).longValue(((BigDecimal) value).scale());
            case DATE -> out.longValue(((LocalDate) value).toEpochDay());
            case TIME -> out.longValue(((LocalTime) value).toNanoOfDay());
            case DATE_TIME -> out.instant(((LocalDateTime) value).toInstant(ZoneOffset.UTC));
            case OFFSET_TIME -> {
                OffsetTime time = (OffsetTime) value;
                out.longValue(utcNanos(time)).longValue(time.getOffset().getTotalSeconds());
            }
            case OFFSET_DATE_TIME -> {
                OffsetDateTime time = (OffsetDateTime) value;
                out.instant(time.toInstant()).longValue(time.getOffset().getTotalSeconds());
            }
            case ZONED_DATE_TIME -> {
                ZonedDateTime time = (ZonedDateTime) value;
                out.instant(time.toInstant()).string(time.getZone().getId());
            }
            case DURATION -> {
                Duration duration = (Duration) value;
                out.longValue(duration.getSeconds()).longValue(duration.getNano());
            }
        }
    }

    @Override
    public Object read(KeyReader in) {
        // The commonest types spare the switch's indirect jump, and leave this method small enough to be inlined.
        if (scalar == Scalar.STRING) {
            return in.string();
        } else if (scalar == Scalar.LONG) {
            return in.longValue();
        } else if (scalar == Scalar.INT) {
            return (int) in.longValue();
        }
        return readAny(in);
    }

    private Object readAny(KeyReader in) {
        return switch (scalar) {
            case STRING -> in.string();
            case LONG -> in.longValue();
            case INT -> (int) in.longValue();
            case SHORT -> (short) in.longValue();
            case BYTE -> (byte) in.longValue();
            case BOOLEAN -> in.bool();
            case BIG_INTEGER, FLOAT, DOUBLE, DECIMAL, ANY -> canonical(number(in));
            case BYTES -> in.bytes();
            case UUID -> in.uuid();
            case INSTANT -> in.instant();
            case DATE -> LocalDate.ofEpochDay(in.longValue());
            case TIME -> LocalTime.ofNanoOfDay(in.longValue());
            case DATE_TIME -> LocalDateTime.ofInstant(in.instant(), ZoneOffset.UTC);
            case OFFSET_TIME -> {
                long nanos = in.longValue();
                ZoneOffset offset = offset(in);
                yield OffsetTime.of(LocalTime.ofNanoOfDay(nanos + offset.getTotalSeconds() * NANOS), offset);
            }
            case OFFSET_DATE_TIME -> OffsetDateTime.ofInstant(in.instant(), offset(in));
            case ZONED_DATE_TIME -> ZonedDateTime.ofInstant(in.instant(), ZoneId.of(in.string()));
            case DURATION -> Duration.ofSeconds(in.longValue(), in.longValue());
        };
    }

    /** Reads a number as it was stored. */
    static Number number(KeyReader in) {
        ComponentType type = in.type();
        if (type == ComponentType.DECIMAL) {
            return in.decimal().setScale((int) in.longValue());
        } else if (type == ComponentType.DOUBLE) {
            return in.doubleValue();
        }
        return in.longValue();
    }

    public static long utcNanos(OffsetTime time) {
        return time.toLocalTime().toNanoOfDay() - time.getOffset().getTotalSeconds() * NANOS;
    }

    private static ZoneOffset offset(KeyReader in) {
        return ZoneOffset.ofTotalSeconds((int) in.longValue());
    }
}
