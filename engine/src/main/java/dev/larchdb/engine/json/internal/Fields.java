package dev.larchdb.engine.json.internal;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads the fields of an object whose shape is fixed, and refuses a missing, mistyped or unknown one. */
public final class Fields {
    private final JsonNode object;

    private Fields(JsonNode object) {
        this.object = object;
    }

    /** Takes an object that has no other fields than these. */
    public static Fields of(JsonNode object, String... known) {
        List<String> names = List.of(known);
        for (Map.Entry<String, JsonNode> field : entries(object)) {
            if (!names.contains(field.getKey())) {
                throw new BadValueException(
                        field.getKey(),
                        "Expected one of the fields " + names + ", but got " + BadValueException.quote(field.getKey())
                                + ".");
            }
        }
        return new Fields(object);
    }

    public static Set<Map.Entry<String, JsonNode>> entries(JsonNode object) {
        if (!object.isObject()) {
            throw BadValueException.expected("an object", object);
        }
        return object.properties();
    }

    public static List<JsonNode> elements(JsonNode array) {
        if (!array.isArray()) {
            throw BadValueException.expected("an array", array);
        }
        return List.copyOf(array.values());
    }

    public static String string(JsonNode value) {
        if (!value.isString()) {
            throw BadValueException.expected("a string", value);
        }
        return value.stringValue();
    }

    public boolean has(String name) {
        return object.hasNonNull(name);
    }

    public <T> T get(String name, Function<JsonNode, T> reader) {
        if (!object.has(name)) {
            throw new BadValueException("The field \"" + name + "\" is missing.");
        }
        try {
            return reader.apply(object.get(name));
        } catch (BadValueException e) {
            throw e.in(name, name);
        }
    }

    public Object value(String name, ValueType type) {
        return get(name, value -> ValueReader.EXACT.required(type, value));
    }

    public String text(String name) {
        return get(name, Fields::string);
    }

    public @Nullable String optionalText(String name) {
        return has(name) ? text(name) : null;
    }

    public long number(String name) {
        return (Long) value(name, Scalar.LONG);
    }

    public boolean flag(String name) {
        return has(name) && (Boolean) value(name, Scalar.BOOLEAN);
    }
}
