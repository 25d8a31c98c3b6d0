package dev.larchdb.engine.json.internal;

import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Values of a known type as JSON.
 *
 * <p>A number is a string where a double could not carry it: a decimal, because of its scale; a whole number beyond
 * 2^53; NaN, the infinities and -0.0. A map is an object if its keys are text, and else an array of pairs.
 */
public final class ValueJson {
    private static final int SAFE_BITS = 53;

    private ValueJson() {}

    public static JsonNode write(ValueType type, @Nullable Object value) {
        return write(type, value, Scope.NONE);
    }

    /** Writes a part of an embedded value, given the embedded types around it, outermost first. */
    public static JsonNode writeWithin(ValueType type, List<ValueType> enclosing, @Nullable Object value) {
        Scope scope = Scope.NONE;
        for (ValueType outer : enclosing) {
            scope = scope.enter((ValueType.Embedded) outer);
        }
        return write(type, value, scope);
    }

    public static @Nullable Object read(ValueType type, JsonNode json) {
        return ValueReader.EXACT.read(type, json);
    }

    /** Returns a scalar or a constant without quotes, and any other value as JSON. */
    public static String text(ValueType type, Object value) {
        return isPlain(type) ? ScalarText.of(value) : Json.line(write(type, value));
    }

    /** Reads the result of {@link #text}. */
    public static Object parse(ValueType type, String text) {
        return ValueReader.EXACT.required(type, isPlain(type) ? Json.NODES.stringNode(text) : Json.parse(text));
    }

    /** Tells whether a type's values are written as one string, number or boolean. */
    public static boolean isPlain(ValueType type) {
        return type instanceof ValueType.EnumOf || (type instanceof Scalar && type != Scalar.ANY);
    }

    private static JsonNode write(ValueType type, @Nullable Object value, Scope scope) {
        if (value == null || type == Scalar.ANY) {
            return AnyJson.write(value);
        } else if (isPlain(type)) {
            return scalar(value);
        } else if (type instanceof ValueType.Enclosing outer) {
            Scope found = scope.outward(outer.level());
            return write(found.type(), value, found.outer());
        } else if (type instanceof ValueType.Embedded embedded) {
            Scope inner = scope.enter(embedded);
            ObjectNode fields = Json.object();
            embedded.fields().forEach((name, fieldType) -> {
                Object field = ((Map<?, ?>) value).get(name);
                if (field != null) {
                    fields.set(name, write(fieldType, field, inner));
                }
            });
            return fields;
        } else if (type instanceof ValueType.MapOf map) {
            return map(map, (Map<?, ?>) value, scope);
        }
        ArrayNode elements = Json.array();
        ((Collection<?>) value).forEach(each -> elements.add(write(elementOf(type), each, scope)));
        return elements;
    }

    static ValueType elementOf(ValueType collection) {
        return collection instanceof ValueType.ListOf list ? list.element() : ((ValueType.SetOf) collection).element();
    }

    static JsonNode scalar(Object value) {
        if (value instanceof Boolean flag) {
            return Json.NODES.booleanNode(flag);
        } else if (value instanceof Double || value instanceof Float) {
            double number = ((Number) value).doubleValue();
            if (Double.isFinite(number) && Double.compare(number, -0.0) != 0) {
                return Json.NODES.numberNode(new BigDecimal(ScalarText.of(value)));
            }
        } else if (value instanceof Number number && !(value instanceof BigDecimal)) {
            BigInteger whole = value instanceof BigInteger big ? big : BigInteger.valueOf(number.longValue());
            if (whole.bitLength() <= SAFE_BITS) {
                return Json.NODES.numberNode(number.longValue());
            }
        }
        return Json.NODES.stringNode(ScalarText.of(value));
    }

    private static JsonNode map(ValueType.MapOf type, Map<?, ?> map, Scope scope) {
        boolean textKeys = type.key() == Scalar.STRING || type.key() instanceof ValueType.EnumOf;
        if (textKeys && map.keySet().stream().allMatch(Json::isFieldName)) {
            ObjectNode object = Json.object();
            map.forEach((key, each) -> object.set((String) key, write(type.value(), each, scope)));
            return object;
        }
        ArrayNode pairs = Json.array();
        map.forEach((key, each) ->
                pairs.addArray().add(write(type.key(), key, scope)).add(write(type.value(), each, scope)));
        return pairs;
    }
}
