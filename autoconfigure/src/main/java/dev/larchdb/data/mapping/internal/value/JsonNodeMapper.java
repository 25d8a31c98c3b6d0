package dev.larchdb.data.mapping.internal.value;

import dev.larchdb.engine.eav.schema.ValueType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.DecimalNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Stores a tree of Jackson's as the lists, maps and values that it stands for. Loaded only for a model that has one.
 *
 * <p>A whole number reads back as the narrowest node that a parser would give. Any other node is tagged as in
 * {@link AnyMapper}, which adds {@code $Long}, {@code $Missing}, and {@code $Null} for a tree that is nothing else.
 */
record JsonNodeMapper(String where, Class<?> javaType) implements ValueMapper {
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
    private static final Map<String, Boolean> NULL = Map.of("$Null", true);
    private static final Map<String, Boolean> MISSING = Map.of("$Missing", true);
    private static final String LONG = "$Long";

    @Override
    public ValueType storedType() {
        return ValueType.Scalar.ANY;
    }

    @Override
    public Object write(Object value, int depth) {
        Object stored = formOf((JsonNode) value, depth);
        return stored == null ? NULL : stored;
    }

    @Override
    public Object read(Object stored) {
        JsonNode node = nodeOf(stored);
        if (!javaType.isInstance(node)) {
            throw ScalarMapper.unreadable(this, where, node, null);
        }
        return node;
    }

    private @Nullable Object formOf(JsonNode node, int depth) {
        EmbeddedMapper.checkDepth(where, depth);
        return switch (node.getNodeType()) {
            case NULL -> null;
            case MISSING -> MISSING;
            case BOOLEAN -> node.booleanValue();
            case STRING -> node.stringValue();
            case BINARY -> node.binaryValue();
            case NUMBER -> formOf(node.numberValue());
            case ARRAY -> {
                List<@Nullable Object> elements = new ArrayList<>(node.size());
                node.forEach(element -> elements.add(formOf(element, depth + 1)));
                yield elements;
            }
            case OBJECT -> {
                Map<String, @Nullable Object> entries = new LinkedHashMap<>();
                node.forEachEntry((key, value) -> entries.put(AnyMapper.escaped(key), formOf(value, depth + 1)));
                yield entries;
            }
            case POJO ->
                throw new MappingException(where + " holds a POJONode, whose Java object cannot be stored. Turn the"
                        + " object into a tree first, with ObjectMapper.valueToTree.");
        };
    }

    private Object formOf(Number number) {
        if (number instanceof Long whole && whole == whole.intValue()) {
            return Map.of(LONG, whole.toString());
        }
        return number instanceof Integer ? (Object) number.longValue() : new AnyMapper(where).write(number, 0);
    }

    private JsonNode nodeOf(@Nullable Object stored) {
        Object value = stored == null ? NULL : AnyMapper.untagged(stored);
        if (value instanceof Map<?, ?> map) {
            return nodeOfMap(map);
        } else if (value instanceof List<?> list) {
            ArrayNode array = NODES.arrayNode(list.size());
            list.forEach(element -> array.add(nodeOf(element)));
            return array;
        } else if (value instanceof Number number) {
            return nodeOfNumber(number);
        } else if (value instanceof Boolean flag) {
            return NODES.booleanNode(flag);
        }
        return value instanceof byte[] bytes ? NODES.binaryNode(bytes) : NODES.stringNode(value.toString());
    }

    private JsonNode nodeOfMap(Map<?, ?> map) {
        if (NULL.equals(map)) {
            return NODES.nullNode();
        } else if (MISSING.equals(map)) {
            return NODES.missingNode();
        } else if (map.size() == 1 && map.get(LONG) instanceof String digits) {
            return NODES.numberNode(Long.parseLong(digits));
        }
        ObjectNode object = NODES.objectNode();
        map.forEach((key, value) -> object.set(AnyMapper.unescaped(String.valueOf(key)), nodeOf(value)));
        return object;
    }

    private static JsonNode nodeOfNumber(Number number) {
        if (number instanceof BigDecimal decimal) {
            return DecimalNode.valueOf(decimal);
        } else if (number instanceof BigInteger huge) {
            return NODES.numberNode(huge);
        } else if (number instanceof Double real) {
            return NODES.numberNode(real);
        } else if (number instanceof Float real) {
            return NODES.numberNode(real);
        } else if (number instanceof Short small) {
            return NODES.numberNode(small);
        }
        long whole = number.longValue();
        return whole == (int) whole ? NODES.numberNode((int) whole) : NODES.numberNode(whole);
    }
}
