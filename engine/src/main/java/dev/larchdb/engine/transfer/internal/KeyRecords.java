package dev.larchdb.engine.transfer.internal;

import dev.larchdb.engine.Transaction;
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
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Raw items, and the keys of the structures, which mean the same in any database. What is no item is in hexadecimal.
 *
 * <pre>{@code
 * {"$item": ["chem", 42, true]}
 * {"$key": "tree", "item": ["files", 1]}
 * {"$key": "packed", "hex": "9061000f"}
 * }</pre>
 */
public final class KeyRecords {
    static final String ITEM = "$item";
    static final String KEY = "$key";

    private static final Set<Space> VERBATIM =
            EnumSet.of(Space.TEXT, Space.TREE, Space.PACKED, Space.CHAINED, Space.TABLE);

    private final Transaction tx;
    private final Set<Space> begun = EnumSet.noneOf(Space.class);

    KeyRecords(Transaction tx) {
        this.tx = tx;
    }

    public static Table items(Keys keys, Item prefix) {
        Prefix range = Prefix.of(Space.RAW.key().raw(prefix.toBytes()));
        return new Table(
                "items",
                "raw",
                true,
                () -> Prefix.each(
                                range.ascending(keys),
                                cursor -> Json.object().set(ITEM, ItemJson.write(Item.fromBytes(untagged(cursor)))))
                        .iterator(),
                json -> Table.Key.of(ItemJson.read(json.path(ITEM)), true));
    }

    static Table verbatim(Keys keys, Space space) {
        return new Table(
                "keys",
                nameOf(space),
                true,
                () -> Prefix.each(Prefix.of(space.key()).ascending(keys), cursor -> write(space, untagged(cursor)))
                        .iterator(),
                json -> json.has("item")
                        ? Table.Key.of(ItemJson.read(json.get("item")), true)
                        : new Table.Key(bytesOf(json), List.of(Json.object().set("$hex", json.get("hex"))), true));
    }

    void loadItem(JsonNode json) {
        tx.insert(Fields.of(json, ITEM).get(ITEM, ItemJson::read));
    }

    void loadKey(JsonNode json) {
        String name = Fields.of(json, KEY, "item", "hex").text(KEY);
        Space space = VERBATIM.stream()
                .filter(each -> nameOf(each).equals(name))
                .findAny()
                .orElseThrow(() ->
                        BadValueException.expected("a kind of structure", name).in(KEY, KEY));
        KeyEditor editor = KeyEditor.of(tx);
        if (begun.add(space) && !Prefix.of(space.key()).isEmpty(editor)) {
            throw new BadValueException("The database has structures of the kind " + name
                    + " already, and those cannot be merged. Import into a new database.");
        }
        editor.insert(space.key().raw(bytesOf(json)));
    }

    /** Tells whether keys were loaded that no layer has looked at. */
    boolean loadedVerbatim() {
        return !begun.isEmpty();
    }

    private static ObjectNode write(Space space, byte[] bytes) {
        ObjectNode json = Json.object().put(KEY, nameOf(space));
        try {
            return json.set("item", ItemJson.write(Item.fromBytes(bytes)));
        } catch (IllegalArgumentException noItem) {
            return json.put("hex", HexFormat.of().formatHex(bytes));
        }
    }

    private static byte[] bytesOf(JsonNode json) {
        Fields fields = Fields.of(json, KEY, "item", "hex");
        return fields.has("item")
                ? fields.get("item", ItemJson::read).toBytes()
                : HexFormat.of().parseHex(fields.text("hex"));
    }

    private static byte[] untagged(Cursor cursor) {
        return Arrays.copyOfRange(cursor.key(), 1, cursor.length());
    }

    private static String nameOf(Space space) {
        return space.name().toLowerCase(Locale.ROOT);
    }
}
