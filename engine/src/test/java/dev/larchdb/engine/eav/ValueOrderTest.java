package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.IndexColumn;
import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.eav.internal.value.Values;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Queries compare values, and indexes sort bytes. For any two values of a type, both must say the same. */
class ValueOrderTest extends EntityFixture {
    private final Random random = new Random(14);

    @ParameterizedTest
    @EnumSource(Scalar.class)
    void theBytesOfAnIndexSortAsValuesCompare(Scalar type) {
        define(EntityDefinition.of("Thing").with("value", type).withIndex(IndexDefinition.on("value")));
        assertSameOrder(type, UnaryOperator.identity());
    }

    @ParameterizedTest
    @EnumSource(names = {"STRING", "ANY"})
    void thoseOfAnIndexThatIgnoresCaseSortAsFoldedValuesDo(Scalar type) {
        define(EntityDefinition.of("Thing")
                .with("value", type)
                .withIndex(IndexDefinition.on("value").ignoringCase()));
        assertSameOrder(type, Values::folded);
    }

    @Test
    void anUntypedIndexTellsADoubleFromTheDecimalThatItPrintsAsButQueriesDoNot() {
        define(EntityDefinition.of("Thing").with("value", Scalar.ANY).withIndex(IndexDefinition.on("value")));
        save("Thing", "value", 0.1);
        save("Thing", "value", new BigDecimal("0.10"));

        assertThat(indexOrder("Thing", 0)).containsExactly(2L, 1L);
        for (Number number : List.<Number>of(0.1, new BigDecimal("0.1"))) {
            Query query = Query.from("Thing").where(Criteria.where("value").is(number));
            assertThat(db.<List<Object>>read(query::ids)).containsExactly(1L, 2L);
        }
    }

    @Test
    void aConstantHasTheSameEntryAsItsName() {
        define(EntityDefinition.of("Thing")
                .with("value", new ValueType.EnumOf(List.of("MAY", "JUNE")))
                .withIndex(IndexDefinition.on("value").ignoringCase()));
        save("Thing", "value", Month.MAY);
        save("Thing", "value", "MAY");
        save("Thing", "value", "JUNE");

        assertThat(indexOrder("Thing", 0)).containsExactly(3L, 1L, 2L);
    }

    private static boolean isFraction(Object value) {
        return value instanceof Double number && Double.isFinite(number) && number != Math.rint(number);
    }

    private void assertSameOrder(Scalar type, UnaryOperator<Object> compared) {
        IndexColumn column = db.read(now -> Catalog.of(Keys.of(now))
                .entity("Thing")
                .indexes()
                .get(0)
                .columns()
                .get(0));
        Codec codec = Codec.of(type);
        List<Object> stored = new ArrayList<>();
        List<byte[]> keys = new ArrayList<>();
        for (int i = 0; i < 250; i++) {
            Object given = i == 0 ? null : value(type);
            stored.add(given == null ? null : codec.decode(codec.encode(given)));
            // An entry is made from the value that is saved, and removed by the one that is read back.
            keys.add(key(column, given));
            assertThat(key(column, stored.get(i))).as("the entry of %s", given).isEqualTo(keys.get(i));
        }
        List<String> disagreements = new ArrayList<>();
        for (int a = 0; a < stored.size(); a++) {
            for (int b = 0; b < stored.size(); b++) {
                int byValue = Values.compare(compared.apply(stored.get(a)), compared.apply(stored.get(b)));
                int byKey = Arrays.compareUnsigned(keys.get(a), keys.get(b));
                // A test above shows why these may differ.
                boolean exempt = (isFraction(stored.get(a)) && stored.get(b) instanceof BigDecimal)
                        || (isFraction(stored.get(b)) && stored.get(a) instanceof BigDecimal);
                if (!exempt && Integer.signum(byValue) != Integer.signum(byKey)) {
                    disagreements.add(Display.value(Arrays.asList(stored.get(a), stored.get(b))));
                }
            }
        }
        assertThat(disagreements.stream().distinct().limit(5)).isEmpty();
    }

    private static byte[] key(IndexColumn column, Object value) {
        KeyWriter key = new KeyWriter();
        column.appendWhole(key, value);
        return key.toBytes();
    }

    private Object value(Scalar type) {
        Instant time = Instant.ofEpochSecond(3600L * random.nextInt(-30, 30), random.nextInt(2) * 999_999_999L);
        ZoneOffset offset = ZoneOffset.ofHours(random.nextInt(-18, 19));
        return switch (type) {
            case BOOLEAN -> random.nextBoolean();
            case BYTE -> (byte) whole();
            case SHORT -> (short) whole();
            case INT -> (int) whole();
            case LONG -> whole();
            case BIG_INTEGER -> BigInteger.valueOf(whole()).shiftLeft(pick(0, 70));
            case FLOAT -> (float) floating();
            case DOUBLE -> floating();
            case DECIMAL -> BigDecimal.valueOf(whole() * pick(1, 10), random.nextInt(-2, 3));
            case STRING -> letter() + letter() + letter();
            case BYTES -> Arrays.copyOf(new byte[] {smallByte(), smallByte(), smallByte()}, random.nextInt(4));
            case UUID -> new UUID(whole(), whole());
            case INSTANT -> time;
            case DATE -> time.atOffset(offset).toLocalDate();
            case TIME -> time.atOffset(offset).toLocalTime();
            case DATE_TIME -> time.atOffset(offset).toLocalDateTime();
            case OFFSET_TIME -> time.atOffset(offset).toOffsetTime();
            case OFFSET_DATE_TIME -> time.atOffset(offset);
            case ZONED_DATE_TIME -> time.atZone(pick(offset, ZoneId.of("Europe/Vienna")));
            case DURATION -> Duration.between(Instant.EPOCH, time);
            case ANY ->
                value(pick(
                        Scalar.BOOLEAN,
                        Scalar.INT,
                        Scalar.LONG,
                        Scalar.BIG_INTEGER,
                        Scalar.FLOAT,
                        Scalar.DOUBLE,
                        Scalar.DECIMAL,
                        Scalar.STRING,
                        Scalar.BYTES,
                        Scalar.UUID,
                        Scalar.INSTANT));
        };
    }

    private long whole() {
        return pick(0L, -9L, 103L, 255L, 1L << 53, Long.MAX_VALUE, random.nextLong()) + random.nextInt(-1, 2);
    }

    private double floating() {
        return pick(
                        0.0,
                        0.1,
                        Double.MIN_VALUE,
                        Double.POSITIVE_INFINITY,
                        Double.NaN,
                        (double) whole(),
                        random.nextGaussian())
                * pick(1, -1);
    }

    private String letter() {
        return pick("", "\0", "\1", "a", "A", "ß", "İ", "\uE000", "\uD83C", "\uDF32", "\uD83C\uDF32");
    }

    private byte smallByte() {
        return (byte) random.nextInt(-1, 3);
    }

    @SafeVarargs
    private <T> T pick(T... choices) {
        return choices[random.nextInt(choices.length)];
    }
}
