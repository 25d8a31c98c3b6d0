package dev.larchdb.engine.global;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.type.TypeReference;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.ObjectMapper;
import tools.jackson.databind.json.JsonMapper;

/**
 * A JSON value, or a part of one, that is kept under a node of a global with one node for each of its values. Reading
 * or replacing a part touches nothing else. It needs Jackson 3 on the class path.
 *
 * <p>An object's members come back in the order of subscripts, not in the order in which they were written.
 */
public final class JsonDocument {
    /** The most objects and arrays that may lie inside one another. */
    static final int MAX_DEPTH = 200;

    private static final ObjectMapper DEFAULT_MAPPER = JsonMapper.builder(JsonFactory.builder()
                    .streamReadConstraints(StreamReadConstraints.builder()
                            .maxStringLength(Integer.MAX_VALUE)
                            .maxNameLength(Integer.MAX_VALUE)
                            .maxNumberLength(100_000)
                            .build())
                    .build())
            .build();

    private final Global root;
    private final ObjectMapper mapper;
    private final List<Object> steps;

    private JsonDocument(Global root, ObjectMapper mapper, List<Object> steps) {
        this.root = root;
        this.mapper = mapper;
        this.steps = steps;
    }

    public static JsonDocument of(Global node) {
        return of(node, DEFAULT_MAPPER);
    }

    public static JsonDocument of(Global node, ObjectMapper mapper) {
        return new JsonDocument(node, mapper, List.of());
    }

    /** Returns a member of this object. */
    public JsonDocument at(String key) {
        return then(key);
    }

    /** Returns an element of this array, counted from zero. */
    public JsonDocument at(int index) {
        if (index < 0) {
            throw new IllegalArgumentException("An array has no element " + index + ". Count from zero.");
        }
        return then(index);
    }

    /**
     * Replaces this part with a {@code JsonNode} or anything that Jackson can write; a {@code String} becomes a JSON
     * string. Objects and arrays that are missing above it are created, and an index may be the one past the last.
     */
    public void write(@Nullable Object value) {
        JsonNode tree = tree(value);
        edit(path -> JsonNodes.write(path.create(), tree, steps.size(), mapper));
    }

    /** Replaces this part with the value that the text spells, keeping every digit of its numbers. */
    public void writeJson(String json) {
        try {
            write(mapper.reader()
                    .with(
                            DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS,
                            DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                    .forType(JsonNode.class)
                    .readValue(json));
        } catch (StreamConstraintsException e) {
            throw pastALimit(e);
        }
    }

    /** Adds an element at the end of this array, which is created if it is missing, and returns its index. */
    public int append(@Nullable Object value) {
        JsonNode tree = tree(value);
        return edit(path -> {
            int index = path.find().map(JsonPath::arrayLength).orElse(0);
            JsonNodes.write(path.then(index).create(), tree, steps.size() + 1, mapper);
            return index;
        });
    }

    /** Removes this part, and tells whether it was there. The later elements of an array move up. */
    public boolean remove() {
        return edit(JsonPath::remove);
    }

    /** Returns this part, or nothing if it is missing. JSON's null is a {@code NullNode}. */
    public Optional<JsonNode> read() {
        return find(JsonNodes::read);
    }

    /** Returns this part as an object, or nothing if it is missing or null. */
    public <T> Optional<T> read(Class<T> type) {
        // The signature of treeToValue differs between Jackson 3.0 and 3.1.
        return read().map(tree -> mapper.readerFor(type).<T>readValue(tree));
    }

    /** Returns this part as an object of a generic type, or nothing if it is missing or null. */
    public <T> Optional<T> read(TypeReference<T> type) {
        return read().map(tree -> mapper.readerFor(type).<T>readValue(tree));
    }

    public Optional<String> readJson() {
        return read().map(mapper::writeValueAsString);
    }

    /** Returns the number of elements or members, without reading them; zero for any other part. */
    public int size() {
        return find(node -> JsonPath.isArray(node)
                        ? JsonPath.arrayLength(node)
                        : Math.toIntExact(node.children().count()))
                .orElse(0);
    }

    /** Returns the document's node and the JSON Pointer of this part. */
    @Override
    public String toString() {
        return new JsonPath(root, steps).toString();
    }

    private JsonDocument then(Object step) {
        List<Object> longer = new ArrayList<>(steps);
        longer.add(step);
        JsonNodes.checkDepth(root, longer.size());
        return new JsonDocument(root, mapper, longer);
    }

    private JsonNode tree(@Nullable Object value) {
        try {
            return value instanceof JsonNode node ? node : mapper.valueToTree(value);
        } catch (StreamConstraintsException e) {
            throw pastALimit(e);
        } catch (StackOverflowError e) {
            // Jackson limits the depth of the text that it writes, but not of the trees that it builds.
            throw new IllegalArgumentException(
                    "The value for " + this + " contains itself, or nests far past the limit" + " of " + MAX_DEPTH
                            + " levels.",
                    e);
        }
    }

    private IllegalArgumentException pastALimit(StreamConstraintsException cause) {
        return new IllegalArgumentException(
                "The JSON for " + this + " is past a limit. A document may nest " + MAX_DEPTH
                        + " levels, and Jackson says: " + cause.getOriginalMessage(),
                cause);
    }

    private <T> Optional<T> find(Function<Global, T> reader) {
        return root.source()
                .read(keys -> new JsonPath(root.on(keys), steps).find().map(reader));
    }

    private <T> T edit(Function<JsonPath, T> change) {
        return root.source().write(editor -> change.apply(new JsonPath(root.on(editor), steps)));
    }
}
