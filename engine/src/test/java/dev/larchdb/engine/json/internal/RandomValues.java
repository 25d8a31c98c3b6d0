package dev.larchdb.engine.json.internal;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;

/** Makes types and values, with a liking for the edges of each. */
public final class RandomValues {
    private static final List<String> TEXTS = List.of(
            "",
            " ",
            "a",
            "1",
            "null",
            "$type",
            "$map",
            "$decimal",
            "é😀",
            "\ud800",
            "x\udc00y",
            "\0\1\n\r\t\u001b",
            "\"\\/",
            "\ufeff",
            "x".repeat(3000));

    private final Random random;

    public RandomValues(long seed) {
        random = new Random(seed);
    }

    public ValueType type(int depth) {
        return switch (depth == 0 ? 0 : random.nextInt(7)) {
            case 1 -> new ValueType.ListOf(type(depth - 1));
            case 2 -> new ValueType.SetOf(type(0));
            case 3 -> new ValueType.MapOf(random.nextBoolean() ? Scalar.STRING : type(depth - 1), type(depth - 1));
            case 4 -> new ValueType.Embedded(new TreeMap<>(Map.of("a", type(depth - 1), "$b", type(depth - 1))));
            case 5 -> new ValueType.EnumOf(List.of("RED", "red", "GREEN"));
            default -> pick(List.of(Scalar.values()));
        };
    }

    public Object value(ValueType type) {
        if (type instanceof Scalar scalar) {
            return scalar(scalar);
        } else if (type instanceof ValueType.EnumOf constants) {
            return pick(constants.constants());
        }
        Map<Object, Object> map = new LinkedHashMap<>();
        if (type instanceof ValueType.Embedded embedded) {
            embedded.fields().forEach((name, field) -> map.put(name, nullable(field)));
            return map;
        }
        List<Object> list = new ArrayList<>();
        for (int n = random.nextInt(4); n > 0; n--) {
            if (type instanceof ValueType.MapOf pairs) {
                map.put(nullable(pairs.key()), nullable(pairs.value()));
            } else {
                list.add(nullable(ValueJson.elementOf(type)));
            }
        }
        return type instanceof ValueType.MapOf ? map : list;
    }

    private Object nullable(ValueType type) {
        return random.nextInt(6) == 0 ? null : value(type);
    }

    private Object scalar(Scalar type) {
        Instant instant = Instant.ofEpochSecond(random.nextInt() * 200L, pick(List.of(0, 1, 120_000_000)));
        ZoneOffset offset = ZoneOffset.ofTotalSeconds(pick(List.of(0, 3600, -20_701)));
        return switch (type) {
            case BOOLEAN -> random.nextBoolean();
            case BYTE -> (byte) random.nextInt();
            case SHORT -> (short) random.nextInt();
            case INT -> random.nextInt();
            case LONG -> pick(List.of(0L, Long.MIN_VALUE, (1L << 53) + 1, random.nextLong() >> random.nextInt(64)));
            case BIG_INTEGER -> new BigInteger(random.nextInt(200), random).negate();
            case FLOAT ->
                pick(List.of(0.1f, -0f, 3f, Float.NaN, Float.MAX_VALUE, Float.intBitsToFloat(random.nextInt())));
            case DOUBLE ->
                pick(List.of(
                        0.1,
                        -0.0,
                        0.0,
                        1.0,
                        Double.valueOf("2e23"),
                        Double.NEGATIVE_INFINITY,
                        Double.MIN_VALUE,
                        Double.longBitsToDouble(random.nextLong())));
            case DECIMAL -> BigDecimal.valueOf(random.nextInt(3) * 50L, random.nextInt(30) - 10);
            case STRING -> pick(TEXTS);
            case BYTES -> new BigInteger(random.nextInt(80), random).toByteArray();
            case UUID -> new UUID(random.nextLong(), random.nextLong());
            case INSTANT -> pick(List.of(instant, Instant.MIN, Instant.MAX));
            case DATE -> pick(List.of(LocalDate.MIN, instant.atOffset(offset).toLocalDate()));
            case TIME -> instant.atOffset(offset).toLocalTime();
            case DATE_TIME -> instant.atOffset(offset).toLocalDateTime();
            case OFFSET_TIME -> instant.atOffset(offset).toOffsetTime();
            case OFFSET_DATE_TIME -> instant.atOffset(offset);
            case ZONED_DATE_TIME ->
                pick(List.of(instant, Instant.parse("2024-10-27T01:30:00Z")))
                        .atZone(ZoneId.of(pick(List.of("Europe/Oslo", "GMT0", "UTC", "Z", "UTC+02:00"))));
            case DURATION -> Duration.ofNanos(random.nextLong() >> random.nextInt(64));
            case ANY ->
                value(pick(List.of(
                        Scalar.BOOLEAN,
                        Scalar.LONG,
                        Scalar.DOUBLE,
                        Scalar.DECIMAL,
                        Scalar.INSTANT,
                        Scalar.STRING,
                        Scalar.BYTES,
                        Scalar.UUID,
                        new ValueType.ListOf(Scalar.ANY),
                        new ValueType.MapOf(Scalar.STRING, Scalar.ANY),
                        new ValueType.MapOf(Scalar.LONG, Scalar.ANY))));
        };
    }

    private <T> T pick(List<? extends T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
