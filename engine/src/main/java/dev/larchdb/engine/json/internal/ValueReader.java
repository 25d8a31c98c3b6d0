package dev.larchdb.engine.json.internal;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Reads the JSON of {@link ValueJson}, with strings and names in some spelling. A number may also be its string. */
public record ValueReader(Spelling spelling) {
    public static final ValueReader EXACT = new ValueReader(Spelling.EXACT);

    public @Nullable Object read(ValueType type, JsonNode json) {
        return read(type, json, Scope.NONE);
    }

    public Object required(ValueType type, JsonNode json) {
        Object value = read(type, json);
        if (value == null) {
            throw BadValueException.expected("a value", json);
        }
        return value;
    }

    private @Nullable Object read(ValueType type, JsonNode json, Scope scope) {
        if (json.isNull() || type == Scalar.ANY) {
            return AnyJson.read(json);
        } else if (type instanceof Scalar scalar) {
            return scalar(scalar, json);
        } else if (type instanceof ValueType.EnumOf constants) {
            return name(Fields.string(json), constants.constants(), "one of ");
        } else if (type instanceof ValueType.Enclosing outer) {
            Scope found = scope.outward(outer.level());
            return embedded(found.type(), json, found);
        } else if (type instanceof ValueType.Embedded embedded) {
            return embedded(embedded, json, scope.enter(embedded));
        } else if (type instanceof ValueType.MapOf map) {
            return map(json, key -> read(map.key(), key, scope), value -> read(map.value(), value, scope));
        }
        List<@Nullable Object> elements = new ArrayList<>();
        Fields.elements(json).forEach(each -> elements.add(read(ValueJson.elementOf(type), each, scope)));
        return elements;
    }

    /** Reads an object, or an array of pairs. */
    static Map<@Nullable Object, @Nullable Object> map(
            JsonNode json, Function<JsonNode, @Nullable Object> keys, Function<JsonNode, @Nullable Object> values) {
        Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
        if (json.isArray()) {
            for (JsonNode pair : json) {
                if (!pair.isArray() || pair.size() != 2) {
                    throw BadValueException.expected("a pair of a key and a value", pair);
                }
                map.put(keys.apply(pair.get(0)), values.apply(pair.get(1)));
            }
        } else {
            Fields.entries(json)
                    .forEach(field ->
                            map.put(keys.apply(Json.NODES.stringNode(field.getKey())), values.apply(field.getValue())));
        }
        if (map.size() < json.size()) {
            throw BadValueException.expected("a map with each key once", json);
        }
        return map;
    }

    private Object scalar(Scalar type, JsonNode json) {
        if (json.isString()) {
            return spelling.parse(type, json.stringValue());
        } else if (json.isNumber()
                ? Number.class.isAssignableFrom(type.javaType())
                : json.isBoolean() && type == Scalar.BOOLEAN) {
            return ScalarText.parse(type, json.asString());
        } else if (!json.isContainer() && spelling.takesLiteralsAsText()) {
            return spelling.parse(type, json.asString());
        }
        throw BadValueException.expected(ScalarText.expectation(type), json);
    }

    private Map<String, @Nullable Object> embedded(ValueType.Embedded type, JsonNode json, Scope scope) {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> field : Fields.entries(json)) {
            String name = name(field.getKey(), type.fields().keySet(), "one of the fields ");
            if (fields.containsKey(name)) {
                throw new BadValueException("The field " + name + " is given twice.");
            }
            try {
                fields.put(name, read(Objects.requireNonNull(type.fields().get(name)), field.getValue(), scope));
            } catch (BadValueException e) {
                throw e.in(name, name);
            }
        }
        return fields;
    }

    private String name(String given, Collection<String> names, String expected) {
        String name = spelling.match(given, names);
        if (name == null) {
            throw BadValueException.expected(expected + names, given);
        }
        return name;
    }
}
