package dev.larchdb.engine.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.global.JsonDocument;
import dev.larchdb.engine.item.Attribute;
import dev.larchdb.engine.item.EntityClass;
import dev.larchdb.engine.item.Index;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.engine.structure.ChainedItems;
import dev.larchdb.engine.structure.CharacterLargeObject;
import dev.larchdb.engine.structure.EditableText;
import dev.larchdb.engine.structure.ItemSet;
import dev.larchdb.engine.structure.PackedItems;
import dev.larchdb.engine.structure.PathTree;
import dev.larchdb.engine.structure.RecordTable;
import dev.larchdb.engine.structure.Relation;
import dev.larchdb.engine.structure.TableRecord;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/** The items, globals and structures in the fixture of format 1: how they were written, and how they must read. */
final class FixtureContent {
    static final String LONG_TEXT = "larch ".repeat(500);
    static final Instant INSTANT = Instant.parse("1969-07-20T20:17:40.000000001Z");
    static final UUID ID = UUID.fromString("f81d4fae-7dec-11d0-a765-00a0c91e6bf6");

    /** In their order. */
    private static final List<Object> COMPONENTS = Arrays.asList(
            null,
            false,
            true,
            Long.MIN_VALUE,
            -9L,
            0L,
            104L,
            Long.MAX_VALUE,
            -0.0,
            Double.NaN,
            new BigDecimal("-1234567890123456789012.5"),
            BigDecimal.ZERO,
            new BigDecimal("0.001"),
            INSTANT,
            "",
            "\0\1é€\ud83c\udf32\ud800",
            new byte[] {0, 1, 2, -1},
            ID,
            new EntityClass(1),
            new Attribute(200),
            new Index(-1));

    private static final List<Object> VALUES =
            List.of("text", LONG_TEXT, 7L, new BigDecimal("1.50"), 0.25, true, new byte[] {0, -1}, INSTANT, ID);

    private static final String JSON =
            "{\"1\":[null,{},[],1E+400],\"a\":true,\"\":\"empty\",\"" + "k".repeat(200) + "\":12345678901234567890}";

    private FixtureContent() {}

    static void write(Transaction tx) {
        COMPONENTS.forEach(component -> tx.insert(Item.of("component", component)));
        for (int i = 0; i < VALUES.size(); i++) {
            Global.of(tx, "values").at(i).set(VALUES.get(i));
        }
        Global.of(tx, "order").at("01").set(1);
        Global.of(tx, "order").at("10").set(1);
        Global.of(tx, "order").at("-.5").set(1);
        JsonDocument.of(Global.of(tx, "json")).writeJson(JSON);
        BinaryLargeObject.of(tx, Item.of("binary", 1)).set(LONG_TEXT.getBytes(UTF_8));
        CharacterLargeObject.of(tx, Item.of("text", 1)).set(LONG_TEXT + "\ud800");
        EditableText.of(tx, "text").append("last");
        EditableText.of(tx, "text").insertAll(0, List.of("first", LONG_TEXT));
        PathTree.of(tx, "tree").at("a", "b").set("data");
        PackedItems.of(tx, "packed").put(Item.of("key", 1), 120, "radio");
        ChainedItems.of(tx, "chained").insert(Item.of(LONG_TEXT, 2));
        ChainedItems.of(tx, "chained").insert(Item.of(LONG_TEXT, 1));
        ItemSet.of(tx, Item.of("set", 1)).add(Item.of("member", 2));
        Relation.of(tx, "relation").add(Item.of("row", 1), "column", Item.of(1976, "composite"));
        Relation.of(tx, "relation").addIndex("column");

        RecordTable kinds = RecordTable.of(tx, "kinds");
        kinds.addIndex("name");
        kinds.addReference("parent", "kinds");
        for (String name : List.of("live", "reclaimed", "deleted", "scrubbed")) {
            kinds.insert(Map.of("name", name));
        }
        kinds.update(3, Map.of("parent", 1L));
        kinds.insert(Map.of("name", LONG_TEXT, "parent", 1L));
        kinds.delete(2);
        kinds.reclaimIds();
        kinds.delete(3);
        kinds.delete(4);
        kinds.scrub(4);
    }

    static void check(LarchDatabase db) throws IOException {
        try (Snapshot s = db.snapshot()) {
            assertThat(s.scan(Item.of("component")).map(item -> item.get(1)).toArray())
                    .isEqualTo(COMPONENTS.toArray());
            assertThat(Global.of(s, "values")
                            .children()
                            .map(node -> node.get().orElseThrow())
                            .toArray())
                    .isEqualTo(VALUES.toArray());
            assertThat(Global.of(s, "order")
                            .children()
                            .map(node -> node.subscripts().get(0)))
                    .containsExactly(new BigDecimal("-0.5"), 10L, "01");
            assertThat(BinaryLargeObject.of(s, Item.of("binary", 1))
                            .inputStream()
                            .readAllBytes())
                    .isEqualTo(LONG_TEXT.getBytes(UTF_8));
            char[] end = new char[2];
            assertThat(CharacterLargeObject.of(s, Item.of("text", 1))
                            .reader(2999)
                            .read(end))
                    .isEqualTo(2);
            assertThat(end).containsExactly(' ', '\ud800');
            assertThat(EditableText.of(s, "text").lines())
                    .containsExactly(
                            new EditableText.Line(new EditableText.Key(2), "first"),
                            new EditableText.Line(new EditableText.Key(3), LONG_TEXT),
                            new EditableText.Line(new EditableText.Key(1), "last"));
            assertThat(PathTree.of(s, "tree").at("a", "b").get()).contains("data");
            assertThat(PathTree.of(s, "tree").size()).isEqualTo(3);
            assertThat(PackedItems.of(s, "packed")
                            .get(Item.of("key", 1))
                            .orElseThrow()
                            .get(1))
                    .isEqualTo("radio");
            assertThat(ChainedItems.of(s, "chained").scan(Item.of()))
                    .containsExactly(Item.of(LONG_TEXT, 1), Item.of(LONG_TEXT, 2));
            assertThat(ItemSet.of(s, Item.of("set", 1)).contains(Item.of("member", 2)))
                    .isTrue();
            assertThat(Relation.of(s, "relation").find("column", Item.of(1976, "composite")))
                    .containsExactly(Item.of("row", 1));
        }
        try (Transaction tx = db.begin()) {
            JsonDocument fresh = JsonDocument.of(Global.of(tx, "fresh"));
            fresh.writeJson(JSON);
            assertThat(JsonDocument.of(Global.of(tx, "json")).readJson())
                    .isPresent()
                    .isEqualTo(fresh.readJson());
            assertThat(JsonDocument.of(Global.of(tx, "json"))
                            .at("k".repeat(200))
                            .readJson())
                    .contains("12345678901234567890");
            assertThat(EditableText.of(tx, "text").append("new").value()).isEqualTo(4);

            RecordTable kinds = RecordTable.of(tx, "kinds");
            assertThat(kinds.select()).extracting(TableRecord::id).containsExactly(1L, 5L);
            assertThat(kinds.find("name", LONG_TEXT))
                    .isEqualTo(kinds.find("parent", 1L))
                    .hasSize(1);
            assertThat(kinds.undelete(3)).isTrue();
            assertThat(kinds.fetch(3).orElseThrow().get("name")).isEqualTo("deleted");
            assertThat(kinds.undelete(4)).isFalse();
            assertThat(List.of(kinds.insert(Map.of()), kinds.insert(Map.of()))).containsExactly(2L, 6L);
        }
    }
}
