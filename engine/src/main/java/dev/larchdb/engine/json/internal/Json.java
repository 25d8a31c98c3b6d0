package dev.larchdb.engine.json.internal;

import dev.larchdb.engine.eav.internal.value.Nesting;
import java.io.Reader;
import java.util.HexFormat;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.TokenStreamFactory;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.cfg.JsonNodeFeature;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.JsonNodeFactory;
import tools.jackson.databind.node.ObjectNode;

/**
 * Parses and prints JSON. Numbers are parsed exactly.
 *
 * <p>Printing is done here and not by Jackson, because the ids of Git trees depend on every byte of it, whatever
 * version of Jackson an application brings.
 */
public final class Json {
    public static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    /** One level of a value takes up to three levels of JSON. */
    private static final int MAX_DEPTH = 3 * Nesting.MAX_LEVELS + 10;

    private static final JsonMapper MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxNestingDepth(MAX_DEPTH)
                            .maxStringLength(Integer.MAX_VALUE)
                            .maxNameLength(Integer.MAX_VALUE)
                            .build())
                    .disable(TokenStreamFactory.Feature.CANONICALIZE_PROPERTY_NAMES)
                    .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                    .build())
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .disable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
            .build();

    private Json() {}

    public static ObjectNode object() {
        return NODES.objectNode();
    }

    public static ArrayNode array() {
        return NODES.arrayNode();
    }

    /** Parses one value. */
    public static JsonNode parse(String text) {
        try (JsonParser parser = MAPPER.createParser(text)) {
            JsonNode value = parser.nextToken() == null ? null : value(parser);
            if (value == null || parser.nextToken() != null) {
                throw BadValueException.expected("one JSON value", text);
            }
            return value;
        } catch (JacksonException | NumberFormatException e) {
            throw new BadValueException(BadValueException.quote(text) + " is not JSON: " + cause(e));
        }
    }

    public static JsonParser parser(Reader text) {
        return MAPPER.createParser(text);
    }

    /** Reads the value that starts at the parser's token. */
    public static JsonNode value(JsonParser parser) {
        return switch (parser.currentToken()) {
            case VALUE_STRING -> NODES.stringNode(parser.getString());
            case VALUE_NULL -> NODES.nullNode();
            default -> MAPPER.readTree(parser);
        };
    }

    /** Returns what a parser found wrong as a sentence, without its advice to programmers. */
    public static String cause(RuntimeException failure) {
        String message = failure instanceof JacksonException json ? json.getOriginalMessage() : failure.getMessage();
        return String.valueOf(message)
                        .replaceAll(
                                "(?s)( \\((start marker|for \\w+ starting|not recognized)|: enable `|, from `).*", "")
                + ".";
    }

    /** Prints a value on one line. */
    public static String line(JsonNode value) {
        return print(value, -1, new StringBuilder()).toString();
    }

    /** Prints a value with each field and element on a line of its own. */
    public static String lines(JsonNode value) {
        return print(value, 0, new StringBuilder()).toString();
    }

    /** Tells whether a key can name a field. Parsers take a lone surrogate in a value, but not in a name. */
    static boolean isFieldName(@Nullable Object key) {
        return key instanceof String text && text.codePoints().noneMatch(Json::isSurrogate);
    }

    private static boolean isSurrogate(int point) {
        return point >= Character.MIN_SURROGATE && point <= Character.MAX_SURROGATE;
    }

    private static StringBuilder print(JsonNode value, int depth, StringBuilder out) {
        if (value.isString()) {
            return quote(value.stringValue(), out);
        } else if (!value.isContainer()) {
            return out.append(value.isNull() ? "null" : value.asString());
        }
        int inner = depth < 0 ? depth : depth + 1;
        int start = out.append(value.isArray() ? '[' : '{').length();
        if (value.isArray()) {
            for (JsonNode element : value) {
                print(element, inner, indent(inner, out.append(out.length() > start ? "," : "")));
            }
        } else {
            for (Map.Entry<String, JsonNode> field : value.properties()) {
                quote(field.getKey(), indent(inner, out.append(out.length() > start ? "," : "")));
                print(field.getValue(), inner, out.append(depth < 0 ? ":" : ": "));
            }
        }
        return (value.isEmpty() ? out : indent(depth, out)).append(value.isArray() ? ']' : '}');
    }

    private static StringBuilder indent(int depth, StringBuilder out) {
        return depth < 0 ? out : out.append('\n').append("  ".repeat(depth));
    }

    /** Escapes what a terminal would obey, and the lone surrogates that UTF-8 cannot carry. */
    private static StringBuilder quote(String text, StringBuilder out) {
        out.append('"');
        for (int i = 0; i < text.length(); ) {
            int point = text.codePointAt(i);
            i += Character.charCount(point);
            int shortForm = "\"\\\n\r\t".indexOf(point);
            if (shortForm >= 0) {
                out.append('\\').append("\"\\nrt".charAt(shortForm));
            } else if (Character.isISOControl(point) || isSurrogate(point) || point == 0x2028 || point == 0x2029) {
                out.append("\\u").append(HexFormat.of().toHexDigits((char) point));
            } else {
                out.appendCodePoint(point);
            }
        }
        return out.append('"');
    }
}
