package dev.larchdb.engine.transfer.internal;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.evolve.MigrationRecords;
import dev.larchdb.engine.eav.internal.write.IdSequences;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.Fields;
import dev.larchdb.engine.json.internal.ItemJson;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.SchemaJson;
import dev.larchdb.engine.json.internal.ValueJson;
import java.time.Instant;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What describes the data.
 *
 * <pre>{@code
 * {"$schema": {"name": "Track", ...}}
 * {"$sequence": "Track", "last": 3503}
 * {"$counter": ["table", "staff"], "last": 12}
 * {"$migration": "split-names", "at": "2024-12-31T23:59:00Z"}
 * }</pre>
 */
final class MetaRecords {
    static final String SCHEMA = "$schema";
    static final String SEQUENCE = "$sequence";
    static final String COUNTER = "$counter";
    static final String MIGRATION = "$migration";

    private MetaRecords() {}

    static Table types(Keys keys) {
        return table(
                Contents.TYPES,
                json -> json.path(SCHEMA).path("name"),
                () -> Contents.types(keys).map(type -> Json.object().set(SCHEMA, SchemaJson.write(type.definition()))));
    }

    static Table sequences(Keys keys) {
        return table(
                "sequences",
                json -> json.path(SEQUENCE),
                () -> Contents.types(keys)
                        .filter(type -> type.parent() == null && IdSequences.last(keys, type) > 0)
                        .map(type -> Json.object()
                                .put(SEQUENCE, type.name())
                                .set("last", ValueJson.write(Scalar.LONG, IdSequences.last(keys, type)))));
    }

    /** Returns the sequences that are not those of entities. Their keys are items. */
    static Table counters(Keys keys) {
        Supplier<Iterator<ObjectNode>> records =
                () -> Prefix.each(Prefix.of(Space.SEQUENCE.key()).ascending(keys), Cursor::copyKey)
                        .filter(key -> key[1] != Space.ROW.tag())
                        .map(key -> counter(Item.fromBytes(Arrays.copyOfRange(key, 1, key.length))))
                        .iterator();
        return new Table(
                Contents.META,
                "counters",
                false,
                records,
                json -> Table.Key.of(ItemJson.read(json.path(COUNTER)), true));
    }

    static Table migrations(Keys keys) {
        return table(
                "migrations",
                json -> json.path(MIGRATION),
                () -> MigrationRecords.all(keys).entrySet().stream()
                        .map(run -> Json.object()
                                .put(MIGRATION, run.getKey())
                                .put("at", run.getValue().toString())));
    }

    static EntityDefinition definition(JsonNode json) {
        return Fields.of(json, SCHEMA).get(SCHEMA, SchemaJson::read);
    }

    static void loadSequence(KeyEditor editor, JsonNode json) {
        Fields fields = Fields.of(json, SEQUENCE, "last");
        IdSequences.raise(editor, Catalog.of(editor).entity(fields.text(SEQUENCE)), fields.number("last"));
    }

    static void loadCounter(KeyEditor editor, JsonNode json) {
        Fields fields = Fields.of(json, COUNTER, "last");
        Item name = fields.get(COUNTER, ItemJson::read);
        if (!(name.size() > 0 && name.get(0) instanceof String)
                || name.append(Long.MAX_VALUE).byteLength() > Item.MAX_BYTES) {
            throw BadValueException.expected("the name of a counter", json.get(COUNTER));
        }
        editor.useId(Space.SEQUENCE.key().raw(name.toBytes()).toBytes(), fields.number("last"));
    }

    static void loadMigration(KeyEditor editor, JsonNode json) {
        Fields fields = Fields.of(json, MIGRATION, "at");
        MigrationRecords.record(editor, fields.text(MIGRATION), (Instant) fields.value("at", Scalar.INSTANT));
    }

    private static ObjectNode counter(Item key) {
        int last = key.size() - 1;
        return Json.object()
                .set(COUNTER, ItemJson.write(key.prefix(last)))
                .set("last", ValueJson.write(Scalar.LONG, key.get(last)));
    }

    private static Table table(String name, UnaryOperator<JsonNode> key, Supplier<Stream<ObjectNode>> records) {
        return new Table(
                Contents.META,
                name,
                false,
                () -> records.get().iterator(),
                json -> Table.Key.of(Item.of(Fields.string(key.apply(json))), false));
    }
}
