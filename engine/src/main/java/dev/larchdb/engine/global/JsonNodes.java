package dev.larchdb.engine.global;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/** Turns Jackson's trees into nodes of a global, and back. */
final class JsonNodes {
    private static final JsonNodeFactory FACTORY = JsonNodeFactory.instance;

    private JsonNodes() {}

    /** Writes a value at an empty node that has {@code depth} containers above it, and returns that node. */
    static Global write(Global node, JsonNode value, int depth, ObjectMapper mapper) {
        if (value.isContainer()) {
            checkDepth(node, depth + 1);
        }
        node.set(
                switch (value.getNodeType()) {
                    case OBJECT -> JsonMarker.OBJECT;
                    case ARRAY -> JsonMarker.ARRAY;
                    case NULL, MISSING, POJO -> JsonMarker.NULL;
                    case BOOLEAN -> value.booleanValue();
                    case STRING -> value.stringValue();
                    case BINARY -> value.binaryValue();
                    case NUMBER -> number(value);
                });
        if (value.isObject()) {
            for (Map.Entry<String, JsonNode> member : value.properties()) {
                write(JsonKeys.create(node, member.getKey()), member.getValue(), depth + 1, mapper);
            }
        } else if (value.isArray()) {
            for (int index = 0; index < value.size(); index++) {
                write(node.at(index), value.get(index), depth + 1, mapper);
            }
        } else if (value.isPojo()) {
            write(node, mapper.readTree(mapper.writeValueAsBytes(value)), depth, mapper);
        }
        return node;
    }

    static void checkDepth(Global node, int depth) {
        if (depth > JsonDocument.MAX_DEPTH) {
            throw new IllegalArgumentException("A JSON document in ^" + node.name() + " may nest at most "
                    + JsonDocument.MAX_DEPTH + " levels. Flatten it, or store the deep part as text.");
        }
    }

    static JsonNode read(Global node) {
        Object value = node.get().orElse(JsonMarker.OBJECT);
        if (value == JsonMarker.OBJECT) {
            ObjectNode object = FACTORY.objectNode();
            node.children().forEach(member -> {
                String key = JsonKeys.keyOf(member);
                object.set(key, read(JsonKeys.valueOf(member, key)));
            });
            return object;
        }
        if (value == JsonMarker.ARRAY) {
            ArrayNode array = FACTORY.arrayNode();
            node.children().forEach(element -> {
                if (!element.equals(node.at(array.size()))) {
                    throw notJson(node, "is an array that lacks the element " + array.size());
                }
                array.add(read(element));
            });
            return array;
        }
        if (node.next("").isPresent()) {
            throw notJson(node, "has both a plain value and children");
        }
        return scalar(value);
    }

    private static Number number(JsonNode value) {
        Number number = value.numberValue();
        if (number instanceof Float) {
            return Double.valueOf(number.toString());
        }
        return number instanceof BigInteger integer && integer.bitLength() < Long.SIZE ? integer.longValue() : number;
    }

    /** Gives a whole number the smallest kind of node, as Jackson's parser does. */
    private static JsonNode scalar(Object value) {
        if (value instanceof Long number) {
            return number == number.intValue() ? FACTORY.numberNode(number.intValue()) : FACTORY.numberNode(number);
        } else if (value instanceof BigDecimal number) {
            boolean bigInteger = number.scale() == 0 && number.unscaledValue().bitLength() >= Long.SIZE;
            return bigInteger ? FACTORY.numberNode(number.unscaledValue()) : FACTORY.numberNode(number);
        } else if (value instanceof Double number) {
            return FACTORY.numberNode(number);
        } else if (value instanceof Boolean flag) {
            return FACTORY.booleanNode(flag);
        } else if (value instanceof byte[] bytes) {
            return FACTORY.binaryNode(bytes);
        }
        return value == JsonMarker.NULL ? FACTORY.nullNode() : FACTORY.stringNode(value.toString());
    }

    private static IllegalStateException notJson(Global node, String problem) {
        return new IllegalStateException("Cannot read " + node + " as JSON, since it " + problem
                + ". Read it as a global, and change documents only through JsonDocument.");
    }
}
