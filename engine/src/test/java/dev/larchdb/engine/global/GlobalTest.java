package dev.larchdb.engine.global;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.error.ReadOnlyException;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.structure.ModelContract;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GlobalTest {
    private final LarchDatabase db = LarchDatabase.inMemory();

    @AfterEach
    void closeDatabase() {
        db.close();
    }

    @Test
    void nodesAreSetReadAndWalked() {
        db.write(tx -> {
            Global stock = Global.of(tx, "stock");
            stock.at("Oslo", 10, "title").set("Kind of Blue");
            stock.at("Oslo", 9, "title").set("Blue Train");
            stock.at("Oslo", 9, "sold").increment();

            assertThat(stock.at("Oslo", "10", "title").get()).contains("Kind of Blue");
            assertThat(stock.at("Oslo").data()).isEqualTo(10);
            assertThat(stock.at("Oslo").next("")).contains(9L);
            assertThat(stock.queryNext()).contains(stock.at("Oslo", 9, "sold"));
        });
    }

    @Test
    void numbersOfAnyClassAndTheirCanonicalTextNameOneNode() {
        db.write(tx -> {
            Global g = Global.of(tx, "g");

            assertThat(List.of(g.at("10"), g.at(10.0), g.at(new BigDecimal("1.00E1")), g.at(BigInteger.TEN)))
                    .allMatch(node -> node.subscripts().equals(List.of(10L)) && node.equals(g.at(10)));
            assertThat(g.at(".1", 0.1f, "-.5", "0", -0.0, Long.MIN_VALUE).subscripts())
                    .containsExactly(
                            new BigDecimal("0.1"),
                            new BigDecimal("0.1"),
                            new BigDecimal("-0.5"),
                            0L,
                            0L,
                            Long.MIN_VALUE);
            assertThat(g.at(1e20, "q\"t", 0.5)).hasToString("^g(100000000000000000000,\"q\"\"t\",.5)");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"01", "1.0", "0.5", "-0", "+1", "1E3", "1.", ".", "-", " 1", "1 ", "٣", "-.", "00"})
    void otherSpellingsOfNumbersStayStrings(String text) {
        db.write(tx -> assertThat(Global.of(tx, "g").at(text).subscripts()).containsExactly(text));
    }

    @Test
    void valuesOfAnyLengthKeepTheirType() {
        byte[] bytes = new byte[3_000_000];
        new Random(1).nextBytes(bytes);
        List<Object> values = List.of("é".repeat(1_000_000), bytes, new BigDecimal("7".repeat(5000) + ".00"), "10");
        db.write(tx -> values.forEach(value -> {
            Global deep = Global.of(tx, "g").at("x".repeat(1870));
            deep.set(value);
            assertThat(deep.get().orElseThrow()).isEqualTo(value);
        }));

        assertThat(db.statistics().keys()).isEqualTo(1);
    }

    @Test
    void incrementIsExactAndLosesNoUpdate() {
        db.write(tx -> {
            Global g = Global.of(tx, "g");
            g.set(".1");
            assertThat(g.increment(0.2)).isEqualTo(new BigDecimal("0.3"));
            assertThat(g.increment(0.7)).isEqualTo(1L);
            assertThat(g.increment(Long.MAX_VALUE)).isEqualTo(new BigDecimal("9223372036854775808"));
            g.set("12 apples");
            assertThatThrownBy(g::increment).hasMessageContaining("Cannot increment ^g");
        });
        IntStream.range(0, 200)
                .parallel()
                .forEach(i -> db.write(
                        ModelContract.SNAPSHOT_ISOLATION,
                        tx -> Global.of(tx, "n").increment()));

        db.write(tx -> assertThat(Global.of(tx, "n").get()).contains(200L));
    }

    @Test
    void mergeBringsBackASubtreeFromThePast() {
        long before = db.writeAndGet(tx -> {
            Global.of(tx, "g").at(1, 2).set("old");
            return db.history().latest() + 1;
        });
        db.write(tx -> Global.of(tx, "g").kill());
        assertThat(db.statistics().keys()).isZero();

        try (Snapshot past = db.history().snapshotAt(before)) {
            db.write(tx -> Global.of(tx, "g").at(1).merge(Global.of(past, "g").at(1)));
        }

        db.write(tx -> assertThat(Global.of(tx, "g").at(1, 2).get()).contains("old"));
    }

    @Test
    void streamsAreLazyAndChildrenSkipTheirSubtrees() {
        db.write(tx -> IntStream.range(0, 3_000)
                .forEach(i -> Global.of(tx, "g").at(i / 1_000, i).set(i)));
        try (Snapshot snapshot = db.snapshot()) {
            Global g = Global.of(snapshot, "g");

            assertThat(g.children()).hasSize(3);
            assertThat(g.descendants().limit(2)).containsExactly(g.at(0, 0), g.at(0, 1));
            assertThat(Keys.of(snapshot).keysRead()).isLessThan(20);
        }
    }

    @Test
    void globalsKeepApartFromOneAnotherAndFromRawItems() {
        db.write(tx -> {
            tx.insert(Item.of("a", null, "raw"));
            Global.of(tx, "a").at(1).set(1);
            Global.of(tx, "ab").set(2);

            assertThat(Global.of(tx, "a").at(1).queryNext()).isEmpty();
            assertThat(Global.of(tx, "ab").queryPrevious()).isEmpty();
            assertThat(tx.deleteAll(Item.of())).isEqualTo(1);
            assertThat(Global.names(tx)).containsExactly("a", "ab");
        });
    }

    @Test
    void refusesWhatANodeCannotBeOrHold() {
        db.write(tx -> {
            Global g = Global.of(tx, "g");
            g.set("kept");

            assertThatThrownBy(() -> g.at("")).hasMessageContaining("cannot be the empty string");
            assertThatThrownBy(() -> g.at(true)).hasMessageContaining("java.lang.Boolean");
            assertThatThrownBy(() -> g.at(Double.NaN)).hasMessageContaining("out of range");
            assertThatThrownBy(() -> g.at(new BigDecimal("1E999999999"))).hasMessageContaining("out of range");
            assertThatThrownBy(() -> g.at("x".repeat(2000))).hasMessageContaining("the limit is 1880");
            assertThatThrownBy(() -> g.set(List.of())).hasMessageContaining("A value cannot be a");
            assertThatThrownBy(() -> g.set(null)).hasMessageContaining("A value cannot be null");
            assertThat(g.get()).contains("kept");
        });
        try (Snapshot snapshot = db.snapshot()) {
            assertThatThrownBy(() -> Global.of(snapshot, "g").kill()).isInstanceOf(ReadOnlyException.class);
        }
    }
}
