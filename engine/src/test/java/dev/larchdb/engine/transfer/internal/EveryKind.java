package dev.larchdb.engine.transfer.internal;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.global.JsonMarker;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.EntityClass;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.json.internal.RandomValues;
import dev.larchdb.engine.structure.BinaryLargeObject;
import dev.larchdb.engine.structure.ChainedItems;
import dev.larchdb.engine.structure.CharacterLargeObject;
import dev.larchdb.engine.structure.EditableText;
import dev.larchdb.engine.structure.PackedItems;
import dev.larchdb.engine.structure.PathTree;
import dev.larchdb.engine.structure.RecordTable;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/** A database with something in every space. Its types are defined in the order in which an import defines them. */
public final class EveryKind {
    public static final ValueType.Embedded PLACE =
            new ValueType.Embedded(new TreeMap<>(Map.of("city", Scalar.STRING, "zip", Scalar.INT)));

    private EveryKind() {}

    public static void fill(LarchDatabase db) {
        db.write(tx -> {
            define(tx);
            entities(tx);
            Schema.of(tx).recordMigration("split names");
            tx.insert(Item.of("chem", 42L, true, null, 1.0, new BigDecimal("2.5"), new byte[] {0}, new EntityClass(1)));
            tx.insert(Item.of("chem", "42"));
            Global.of(tx, "staff").set("root");
            Global.of(tx, "staff").at("UK", 7).set(new BigDecimal("1.10"));
            Global.of(tx, "staff").at(new BigDecimal("-0.5")).set("x".repeat(5000));
            Global.of(tx, "Staff").at("a/b").set(JsonMarker.ARRAY);
            BinaryLargeObject.of(tx, Item.of("logo")).set(noise(500_000));
            BinaryLargeObject.of(tx, Item.of("logo", 1)).set(new byte[0]);
            CharacterLargeObject.of(tx, Item.of("novel")).set("a line\r\n\ud800 and 😀\n".repeat(9000));
            CharacterLargeObject.of(tx, Item.of("blank")).set("");
            EditableText.of(tx, "notes").insertAll(0, List.of("one", "two".repeat(2000)));
            PathTree.of(tx, "files").at("etc", 1).set("data");
            PackedItems.of(tx, "packed").put(Item.of("k"), 1L, null, "z");
            ChainedItems.of(tx, "chained").insert(Item.of("long".repeat(2000)));
            RecordTable.of(tx, "staff").insert(Map.of("name", "Ada"));
        });
    }

    /** Returns the keys of a space, in hexadecimal. */
    public static List<String> keys(Snapshot snapshot, Space space) {
        return Prefix.each(
                        Prefix.of(space.key()).ascending(Keys.of(snapshot)),
                        key -> HexFormat.of().formatHex(key.copyKey()))
                .toList();
    }

    /** Returns the spaces in which two databases differ by even a byte. */
    public static List<Space> differences(LarchDatabase one, LarchDatabase other) {
        return Arrays.stream(Space.values())
                .filter(space -> !one.read(s -> keys(s, space)).equals(other.read(s -> keys(s, space))))
                .toList();
    }

    public static byte[] noise(int length) {
        byte[] bytes = new byte[length];
        new Random(length).nextBytes(bytes);
        return bytes;
    }

    private static void define(Transaction tx) {
        EntityDefinition values = EntityDefinition.of("Values").withId("key", PLACE);
        for (Scalar scalar : Scalar.values()) {
            values = values.with(scalar.name(), scalar);
        }
        Schema.of(tx)
                .define(
                        EntityDefinition.of("Album")
                                .with("title", Scalar.STRING)
                                .with("tracks", Link.toList("Track").asOwned().withInverse("album"))
                                .with("cover", LargeObject.BINARY)
                                .withVersion("version")
                                .withIndex(
                                        IndexDefinition.on("title").asUnique().ignoringCase()),
                        EntityDefinition.of("Playlist")
                                .withId("name", Scalar.STRING)
                                .with("order", Link.toList("Track"))
                                .with("liked", Link.toSet("Values")),
                        EntityDefinition.of("Track")
                                .with("name", Scalar.STRING)
                                .with("next", Link.toOne("Track"))
                                .with("lyrics", LargeObject.TEXT),
                        values,
                        EntityDefinition.of("Video").withParent("Track").with("width", Scalar.INT));
    }

    private static void entities(Transaction tx) {
        Entities entities = Entities.of(tx);
        RandomValues random = new RandomValues(1);
        Map<String, Object> oslo = Map.of("city", "Oslo", "zip", 150);
        for (Map<String, Object> key :
                List.of(oslo, Map.<String, Object>of("city", "Oslo"), Map.<String, Object>of("city", "", "zip", -1))) {
            Map<String, Object> row = new HashMap<>(Map.of("key", key));
            Arrays.stream(Scalar.values()).forEach(scalar -> row.put(scalar.name(), random.value(scalar)));
            entities.insert("Values", row);
        }
        entities.batch(() -> {
            entities.insert("Track", Map.of("name", "Harbour", "next", 3L));
            entities.insert("Track", Map.of());
            entities.insert("Video", Map.of("name", "Pier", "width", 640, "next", 1L));
        });
        entities.delete("Track", entities.insert("Track", Map.of("name", "Gone")));
        entities.insert("Album", Map.of("title", "Low Tide ".repeat(300), "version", 7));
        entities.link("Album", 1L, "tracks", 3L);
        entities.link("Album", 1L, "tracks", 1L);
        entities.insert("Playlist", Map.of("name", "../long"));
        entities.link("Playlist", "../long", "liked", oslo);
        for (int i = 0; i <= 2 * EntityRecords.LINKS_PER_RECORD; i++) {
            entities.link("Playlist", "../long", "order", 1L + i * i % 3);
        }
        KeyEditor editor = KeyEditor.of(tx);
        Catalog catalog = Catalog.of(editor);
        new EntityWriter(editor)
                .largeObject(catalog.entity("Album").attribute("cover"), 1L)
                .replace(editor, noise(3001));
        new EntityWriter(editor)
                .largeObject(catalog.entity("Track").attribute("lyrics"), 3L)
                .replace(editor, "la\nla".getBytes(StandardCharsets.UTF_16BE));
    }
}
