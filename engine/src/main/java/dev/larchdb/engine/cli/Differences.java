package dev.larchdb.engine.cli;

import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.change.TouchedEntities;
import dev.larchdb.engine.eav.internal.change.TouchedEntity;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.global.Global;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.item.internal.ComponentType;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.json.internal.GlobalJson;
import dev.larchdb.engine.json.internal.ItemJson;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.RowJson;
import dev.larchdb.engine.json.internal.SchemaJson;
import dev.larchdb.engine.json.internal.ValueJson;
import dev.larchdb.engine.transfer.internal.EntityRecords;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Tells what differs between two states, each difference as JSON and as text. */
record Differences(ItemSpace before, ItemSpace after, KeyChanges changes, BiConsumer<JsonNode, String> out) {
    private static final int MAX_TARGETS_SHOWN = 1000;

    void report() {
        types();
        new TouchedEntities(Catalog.of(Keys.of(after)), changes).all().forEach(this::entity);
        keys(changes, Space.RAW).forEach(change -> {
            ArrayNode item = ItemJson.write(Item.fromBytes(Arrays.copyOfRange(change.key(), 1, change.key().length)));
            emit(change.added() ? "insert" : "delete", Json.object().set("item", item), Json.line(item));
        });
        distinct(Space.GLOBAL, Differences::path, this::node);
        for (Space space : Space.values()) {
            if (space == Space.MIGRATION || space.tag() > Space.GLOBAL.tag()) {
                distinct(
                        space,
                        in -> in.type() == ComponentType.BYTES ? Item.fromBytes(in.bytes()) : Item.of(in.value()),
                        name -> {
                            ArrayNode json = ItemJson.write(name);
                            emit(
                                    "update",
                                    Json.object().put("kind", nameOf(space)).set("name", json),
                                    nameOf(space) + " " + Json.line(json));
                        });
            }
        }
    }

    /** Names what a space holds, or returns null if it belongs to entities. */
    static @Nullable String nameOf(Space space) {
        boolean ofEntities = space == Space.SEQUENCE
                || (space != Space.MIGRATION && space.tag() >= Space.ROW.tag() && space.tag() < Space.GLOBAL.tag());
        return ofEntities
                ? null
                : space == Space.RAW
                        ? "items"
                        : space.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    static Stream<KeyChanges.KeyChange> keys(KeyChanges changes, Space space) {
        return changes.keyChanges(space.key().toBytes(), space.key().toUpperBound());
    }

    static char sign(String change) {
        return change.equals("insert") ? '+' : change.equals("delete") ? '-' : '~';
    }

    private void types() {
        Stream.of(before, after)
                .flatMap(side -> Schema.of(side).definitions().stream())
                .map(EntityDefinition::name)
                .distinct()
                .forEach(name -> compare(
                        Json.object().put("schema", name),
                        "type " + name,
                        side -> Schema.of(side)
                                .definition(name)
                                .map(SchemaJson::write)
                                .orElse(null)));
    }

    private void node(Item path) {
        String name = (String) Objects.requireNonNull(path.get(0));
        Function<ItemSpace, Global> node =
                side -> Global.of(side, name).at(path.suffix(1).components().toArray());
        ArrayNode subscripts = GlobalJson.writeSubscripts(node.apply(after).subscripts());
        compare(
                Json.object().put("global", name).set("at", subscripts),
                DumpCommand.node(name, subscripts),
                side -> node.apply(side).get().map(GlobalJson::writeValue).orElse(null));
    }

    private void compare(ObjectNode json, String name, Function<ItemSpace, @Nullable JsonNode> value) {
        JsonNode old = value.apply(before);
        JsonNode now = value.apply(after);
        if (old != null && now != null && !old.equals(now)) {
            emit(
                    "update",
                    json.set("before", old).set("after", now),
                    name + " " + Json.line(old) + " -> " + Json.line(now));
        } else if (old != null && now == null) {
            emit("delete", json.set("before", old), name + " " + Json.line(old));
        } else if (old == null && now != null) {
            emit("insert", json.set("after", now), name + " " + Json.line(now));
        }
    }

    private void entity(TouchedEntity change) {
        Row old = load(before, change);
        Row now = load(after, change);
        StoredType type = now != null ? now.type() : old != null ? old.type() : change.type();
        ObjectNode json = Json.object()
                .put("type", type.name())
                .set("id", ValueJson.write(change.type().idType(), change.id()));
        String name = EntityRecords.describe(type, change.id());
        if (old == null || now == null || old.type().number() != now.type().number()) {
            compare(json, name, side -> {
                Row row = side.equals(before) ? old : now;
                return row == null
                        ? null
                        : EntityRecords.write(new EntityReader(Keys.of(side)), row)
                                .without(RowJson.TYPE);
            });
            return;
        }
        StringJoiner text = new StringJoiner("\n    ").add(name);
        for (String attribute : change.attributes()) {
            ObjectNode detail = attribute(type.attribute(attribute), old, now);
            json.withObjectProperty("attributes").set(attribute, detail);
            text.add(attribute + ": "
                    + (detail.has("after")
                            ? Json.line(detail.get("before")) + " -> " + Json.line(detail.get("after"))
                            : detail.isEmpty() ? "changed" : Json.line(detail)));
        }
        emit("update", json, text.toString());
    }

    /** Gives a value or a list on both sides, the members that a set has gained and lost, and nothing of a large object. */
    private ObjectNode attribute(StoredAttribute attribute, Row old, Row now) {
        ObjectNode detail = Json.object();
        StoredLink link = attribute.link();
        StoredAttribute former = old.type().attributes().stream()
                .filter(each -> each.slot() == attribute.slot())
                .findAny()
                .orElse(null);
        if (attribute.inRow() || (link != null && link.ordered())) {
            detail.set("before", former == null ? Json.NODES.nullNode() : value(before, former, old))
                    .set("after", value(after, attribute, now));
        } else if (link != null) {
            byte[] prefix = link.forwardPrefix(now.id());
            changes.keyChanges(prefix, Ranges.end(prefix)).forEach(member -> {
                Object id = link.target()
                        .idCodec()
                        .decode(Arrays.copyOfRange(member.key(), prefix.length, member.key().length));
                addUpToLimit(
                        detail.withArrayProperty(member.added() ? "added" : "removed"),
                        ValueJson.write(link.target().idType(), id));
            });
        }
        return detail;
    }

    private static JsonNode value(ItemSpace side, StoredAttribute attribute, Row row) {
        ValueType type = attribute.codec().type();
        if (attribute.inRow()) {
            return ValueJson.write(type, row.get(attribute.slot()));
        }
        ArrayNode targets = Json.array();
        new EntityReader(Keys.of(side))
                .targets(attribute.asLink(), row.id()).stream()
                        .limit(MAX_TARGETS_SHOWN + 1L)
                        .forEach(id -> addUpToLimit(targets, ValueJson.write(type, id)));
        return targets;
    }

    private static void addUpToLimit(ArrayNode ids, JsonNode id) {
        if (ids.size() <= MAX_TARGETS_SHOWN) {
            ids.add(ids.size() < MAX_TARGETS_SHOWN ? id : Json.object().put("$more", true));
        }
    }

    /** Finds a type by its number, which outlasts a change of its name. */
    private static @Nullable Row load(ItemSpace side, TouchedEntity change) {
        Keys keys = Keys.of(side);
        byte[] id = change.type().encodeId(change.id());
        return Catalog.of(keys).entities().stream()
                .filter(type -> type.number() == change.type().root().number())
                .findAny()
                .map(type -> new EntityReader(keys).loadAt(type, id, 0, id.length, null))
                .orElse(null);
    }

    private void distinct(Space space, Function<KeyReader, Item> name, Consumer<Item> action) {
        Item previous = null;
        for (Iterator<KeyChanges.KeyChange> keys = keys(changes, space).iterator(); keys.hasNext(); ) {
            byte[] key = keys.next().key();
            Item current = name.apply(new KeyReader(key, 1, key.length));
            if (!current.equals(previous)) {
                action.accept(current);
            }
            previous = current;
        }
    }

    /** Reads a global's name and subscripts, which a null ends. */
    private static Item path(KeyReader in) {
        Item path = Item.of();
        while (in.type() != ComponentType.NULL) {
            path = path.append(in.value());
        }
        return path;
    }

    private void emit(String change, ObjectNode json, String text) {
        out.accept(Json.object().put("change", change).setAll(json), sign(change) + " " + text);
    }
}
