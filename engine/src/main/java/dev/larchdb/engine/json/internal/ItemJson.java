package dev.larchdb.engine.json.internal;

import dev.larchdb.engine.item.Attribute;
import dev.larchdb.engine.item.EntityClass;
import dev.larchdb.engine.item.Index;
import dev.larchdb.engine.item.Item;
import java.util.Collection;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** An item as the array of its components. A marker is an object such as {@code {"$index": 3}}. */
public final class ItemJson {
    private ItemJson() {}

    public static ArrayNode write(Item item) {
        ArrayNode components = Json.array();
        for (Object component : item.components()) {
            if (component instanceof EntityClass marker) {
                components.addObject().set("$class", ValueJson.scalar(marker.id()));
            } else if (component instanceof Attribute marker) {
                components.addObject().set("$attribute", ValueJson.scalar(marker.id()));
            } else if (component instanceof Index marker) {
                components.addObject().set("$index", ValueJson.scalar(marker.id()));
            } else {
                components.add(AnyJson.write(component));
            }
        }
        return components;
    }

    public static Item read(JsonNode json) {
        return Item.of(Fields.elements(json).stream().map(ItemJson::component).toArray());
    }

    /** Reads an item as it is typed: as JSON, with or without the brackets, or as words and numbers between commas. */
    public static Item parse(String text) {
        String typed = text.strip();
        if (typed.startsWith("[")) {
            return read(Json.parse(typed));
        } else if (typed.isEmpty() || typed.contains("\"")) {
            return read(Json.parse("[" + typed + "]"));
        }
        ArrayNode components = Json.array();
        for (String word : typed.split("\\s*,\\s*", -1)) {
            boolean literal = word.matches("true|false|null|-?(0|[1-9][0-9]*)(\\.[0-9]+)?");
            components.add(literal ? Json.parse(word) : Json.NODES.stringNode(word));
        }
        return read(components);
    }

    private static @Nullable Object component(JsonNode json) {
        if (json.has("$class")) {
            return new EntityClass(Fields.of(json, "$class").number("$class"));
        } else if (json.has("$attribute")) {
            return new Attribute(Fields.of(json, "$attribute").number("$attribute"));
        } else if (json.has("$index")) {
            return new Index(Fields.of(json, "$index").number("$index"));
        }
        Object value = AnyJson.read(json);
        if (value instanceof Collection || value instanceof Map) {
            throw BadValueException.expected("one component of an item", json);
        }
        return value;
    }
}
