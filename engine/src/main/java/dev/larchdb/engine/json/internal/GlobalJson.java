package dev.larchdb.engine.json.internal;

import dev.larchdb.engine.global.JsonMarker;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;

/** The subscripts and the value of a global's node as JSON. A {@link JsonMarker} is null, {@code {}} or {@code []}. */
public final class GlobalJson {
    private GlobalJson() {}

    public static JsonNode writeValue(Object value) {
        if (value instanceof JsonMarker marker) {
            return switch (marker) {
                case NULL -> Json.NODES.nullNode();
                case OBJECT -> Json.object();
                case ARRAY -> Json.NODES.arrayNode();
            };
        }
        return AnyJson.write(value);
    }

    public static Object readValue(JsonNode json) {
        if (json.isContainer() && json.isEmpty()) {
            return json.isArray() ? JsonMarker.ARRAY : JsonMarker.OBJECT;
        }
        Object value = AnyJson.read(json);
        if (value instanceof Collection || value instanceof Map) {
            throw BadValueException.expected("the value of one node", json);
        }
        return value == null ? JsonMarker.NULL : value;
    }

    public static ArrayNode writeSubscripts(List<Object> subscripts) {
        ArrayNode json = Json.array();
        subscripts.forEach(subscript -> json.add(AnyJson.write(subscript)));
        return json;
    }

    public static Object[] readSubscripts(JsonNode json) {
        return Fields.elements(json).stream().map(GlobalJson::readSubscript).toArray();
    }

    private static Object readSubscript(JsonNode json) {
        Object value = json.isNumber() ? json.decimalValue() : AnyJson.read(json);
        if (value instanceof Number || value instanceof String) {
            return value;
        }
        throw BadValueException.expected("a number or a string as a subscript", json);
    }
}
