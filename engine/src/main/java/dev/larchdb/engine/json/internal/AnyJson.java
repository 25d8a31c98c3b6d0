package dev.larchdb.engine.json.internal;

import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Values that bring their own type. What plain JSON cannot tell apart is an object with one field, whose name starts
 * with a dollar sign: {@code {"$decimal": "1.10"}}.
 */
final class AnyJson {
    private static final String MAP = "$map";
    private static final Map<String, Scalar> TAGS = Map.of(
            "$long", Scalar.LONG,
            "$double", Scalar.DOUBLE,
            "$decimal", Scalar.DECIMAL,
            "$instant", Scalar.INSTANT,
            "$bytes", Scalar.BYTES,
            "$uuid", Scalar.UUID);

    private AnyJson() {}

    static JsonNode write(@Nullable Object value) {
        if (value == null) {
            return Json.NODES.nullNode();
        } else if (value instanceof Collection<?> elements) {
            ArrayNode array = Json.array();
            elements.forEach(each -> array.add(write(each)));
            return array;
        } else if (value instanceof Map<?, ?> map) {
            return writeMap(map);
        }
        JsonNode plain = ValueJson.scalar(value);
        // Many tools turn 1.0 into 1, which would read back as a long.
        if (value instanceof String
                || (!plain.isString() && !(value instanceof Double number && number == Math.rint(number)))) {
            return plain;
        }
        for (Map.Entry<String, Scalar> tag : TAGS.entrySet()) {
            if (tag.getValue().javaType().isInstance(value)) {
                return Json.object().put(tag.getKey(), ScalarText.of(value));
            }
        }
        throw new IllegalArgumentException("A " + value.getClass().getName() + " is not a stored value.");
    }

    static @Nullable Object read(JsonNode json) {
        if (json.isNull()) {
            return null;
        } else if (json.isArray()) {
            List<@Nullable Object> elements = new ArrayList<>();
            json.forEach(each -> elements.add(read(each)));
            return elements;
        } else if (json.isObject()) {
            return readObject(json);
        }
        Scalar number =
                json.isIntegralNumber() ? json.canConvertToLong() ? Scalar.LONG : Scalar.DECIMAL : Scalar.DOUBLE;
        return ScalarText.parse(
                json.isNumber() ? number : json.isBoolean() ? Scalar.BOOLEAN : Scalar.STRING, json.asString());
    }

    private static JsonNode writeMap(Map<?, ?> map) {
        ObjectNode object = Json.object();
        if (map.keySet().stream()
                .allMatch(key -> Json.isFieldName(key) && !key.toString().startsWith("$"))) {
            map.forEach((key, each) -> object.set((String) key, write(each)));
        } else {
            ArrayNode pairs = object.putArray(MAP);
            map.forEach((key, each) -> pairs.addArray().add(write(key)).add(write(each)));
        }
        return object;
    }

    private static Object readObject(JsonNode json) {
        String tag = json.size() == 1 ? json.propertyNames().iterator().next() : "";
        Scalar type = TAGS.get(tag);
        if (type != null) {
            return ValueReader.EXACT.required(type, json.get(tag));
        }
        return ValueReader.map(tag.equals(MAP) ? json.get(MAP) : json, AnyJson::read, AnyJson::read);
    }
}
