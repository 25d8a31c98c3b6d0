package dev.larchdb.engine.eav.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.internal.value.Tally;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Groups are found by hash and sums are kept in longs, and neither changes a result. */
class GroupsAndSumsTest {
    @Test
    void equalNumbersOfAnyTypeAndScaleAreOneGroup() {
        long large = (1L << 60) + 256;
        List<Object> keys = List.of(
                3L,
                3.0,
                new BigDecimal("3.00"),
                0.99,
                new BigDecimal("0.990"),
                0L,
                -0.0,
                new BigDecimal("0E+3"),
                large,
                (double) large,
                BigDecimal.valueOf(large).setScale(2),
                large + 1,
                BigDecimal.valueOf(large + 1),
                Long.MAX_VALUE,
                BigDecimal.valueOf(Long.MAX_VALUE),
                0x1p63,
                new BigDecimal("9223372036854775808"),
                Long.MIN_VALUE,
                -0x1p63,
                Double.NaN,
                Double.NaN);

        assertThat(groups(Scalar.ANY, keys))
                .map(group -> group.value(0, Long.class))
                .containsExactly(2L, 3L, 2L, 3L, 3L, 2L, 2L, 2L, 2L);
    }

    @Test
    void textsThatAllHaveOneHashStillComeInOrder() {
        List<Object> texts = List.of("");
        for (int i = 0; i < 10; i++) {
            texts = texts.stream()
                    .<Object>flatMap(start -> Stream.of(start + "Aa", start + "BB"))
                    .toList();
        }
        List<Object> twice = new ArrayList<>(texts);
        twice.addAll(texts);
        Collections.shuffle(twice, new Random(1));

        assertThat(groups(Scalar.STRING, twice))
                .isEqualTo(texts.stream()
                        .map(text -> new Group(List.of(text), List.of(2L)))
                        .toList());
    }

    @Test
    void doublesAddUpAsTheDecimalsThatTheyPrintAs() {
        Random random = new Random(1);
        for (int round = 0; round < 300; round++) {
            Tally tally = new Tally(Tally.Measure.SUM);
            BigDecimal exact = BigDecimal.ZERO;
            for (int i = 0; i < 100; i++) {
                double value = BigDecimal.valueOf(random.nextLong() >> (11 + random.nextInt(52)), random.nextInt(9))
                        .doubleValue();
                // The second nearly cancels the first, so that an error in the last digit would show.
                for (double each : new double[] {value, -Math.rint(value)}) {
                    tally.add(each);
                    exact = exact.add(new BigDecimal(Double.toString(each)));
                }
            }
            assertThat(tally.result()).isEqualTo(exact.doubleValue());
        }
    }

    private static List<Group> groups(Scalar type, List<Object> keys) {
        try (LarchDatabase db = LarchDatabase.open(LarchOptions.inMemory())) {
            db.write(tx -> {
                Schema.of(tx).define(EntityDefinition.of("Fact").with("key", type));
                keys.forEach(key -> Entities.of(tx).insert("Fact", Map.of("key", key)));
            });
            return db.read(snapshot ->
                    List.copyOf(Query.from("Fact").aggregate(snapshot, List.of("key"), List.of(Aggregate.count()))));
        }
    }
}
