package dev.larchdb.engine.transfer.internal;

import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.Json;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The tables that hold all of a database. Equal data give equal records, however they came about: what can be derived,
 * and the numbers that stand for types and attributes, are left out.
 */
public final class Contents {
    public static final String META = "meta";
    public static final String TYPES = "types";

    /** The groups of tables, each after those that it refers to. */
    public static final List<String> SCHEMAS =
            List.of(META, "entities", "links", "objects", "globals", "items", "keys");

    /** The field of the first record, which holds the format's version. */
    public static final String HEADER = "$larch";

    private static final int VERSION = 1;

    private Contents() {}

    public static ObjectNode header() {
        return Json.object().put(HEADER, VERSION);
    }

    public static void requireKnownVersion(JsonNode header) {
        if (!header.path(HEADER).isInt() || header.get(HEADER).intValue() != VERSION) {
            throw new BadValueException(
                    HEADER,
                    "Expected format " + VERSION + ", but got " + BadValueException.quote(header)
                            + ". Use the Larch that wrote it, or a newer one.");
        }
    }

    /** Returns the tables, empty ones too, in an order in which they can be loaded. */
    public static List<Table> of(Snapshot snapshot) {
        return Arrays.stream(Space.values())
                .flatMap(space -> tables(snapshot, space))
                .sorted(Comparator.comparingInt(table -> SCHEMAS.indexOf(table.schema())))
                .toList();
    }

    // No default, so that a new space does not compile until it has a place here.
    private static Stream<Table> tables(Snapshot snapshot, Space space) {
        Keys keys = Keys.of(snapshot);
        return switch (space) {
            case RAW -> Stream.of(KeyRecords.items(keys, Item.of()));
            case SCHEMA -> Stream.of(MetaRecords.types(keys));
            case SEQUENCE -> Stream.of(MetaRecords.sequences(keys), MetaRecords.counters(keys));
            case MIGRATION -> Stream.of(MetaRecords.migrations(keys));
            case ROW -> types(keys).filter(type -> type.parent() == null).map(type -> EntityRecords.rows(keys, type));
            case LINK ->
                attributes(keys)
                        .filter(each -> each.link() != null && !each.inRow())
                        .map(each -> EntityRecords.furtherLinks(keys, each.asLink()));
            case LARGE_ATTRIBUTE ->
                attributes(keys)
                        .filter(each -> each.type() instanceof LargeObject)
                        .map(each -> ObjectRecords.of(keys, each));
            case BINARY_OBJECT -> Stream.of(ObjectRecords.named(keys, LargeObject.BINARY));
            case CHARACTER_OBJECT -> Stream.of(ObjectRecords.named(keys, LargeObject.TEXT));
            case GLOBAL -> Global.names(snapshot).map(name -> GlobalRecords.of(Global.of(snapshot, name)));
            case TEXT, TREE, PACKED, CHAINED, TABLE -> Stream.of(KeyRecords.verbatim(keys, space));
            // Loading rows and links builds these again.
            case EXTENT, INVERSE, LINK_ORDER, INDEX, INDEX_PROGRESS -> Stream.empty();
            // A position is a commit's number, which means nothing in another database.
            case LISTENER -> Stream.empty();
        };
    }

    static Stream<StoredType> types(Keys keys) {
        return Catalog.of(keys).entities().stream().sorted(Comparator.comparing(type -> Item.of(type.name())));
    }

    private static Stream<StoredAttribute> attributes(Keys keys) {
        return types(keys).flatMap(type -> type.attributes().stream().filter(each -> each.owner() == type));
    }
}
