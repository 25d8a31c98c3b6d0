package dev.larchdb.engine.transfer.internal;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.KeySource;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.Fields;
import dev.larchdb.engine.json.internal.ItemJson;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.ValueJson;
import dev.larchdb.engine.structure.internal.NamedPlace;
import java.nio.ByteBuffer;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Large objects, in numbered parts. Text is an array of its lines, so that a diff shows the one that changed.
 *
 * <pre>{@code
 * {"$object": "binary", "name": ["logo"], "part": 1, "of": 1, "bytes": "iVBORw=="}
 * {"$object": "attribute", "type": "Track", "id": 1, "attribute": "lyrics", "part": 1, "of": 1, "text": ["a\n", "b"]}
 * }</pre>
 */
final class ObjectRecords {
    static final String OBJECT = "$object";

    private static final int PART_BYTES = 192 << 10;
    private static final Pattern AFTER_LINE = Pattern.compile("(?<=\n)");

    private final KeyEditor editor;
    private final EntityWriter writer;

    /** The record that was loaded last, if more parts must follow it. */
    private @Nullable Located unfinished;

    ObjectRecords(KeyEditor editor, EntityWriter writer) {
        this.editor = editor;
        this.writer = writer;
    }

    static Table named(Keys keys, LargeObject kind) {
        String name = kind.name().toLowerCase(Locale.ROOT);
        return new Table(
                "objects",
                name,
                false,
                () -> new Flattening<>(
                        NamedPlace.names(KeySource.over(keys), spaceOf(kind)),
                        item -> parts(
                                keys,
                                new NamedPlace(spaceOf(kind), item).forReading(keys),
                                kind,
                                Json.object().put(OBJECT, name).set("name", ItemJson.write(item)))),
                json -> {
                    Item item = ItemJson.read(json.path("name"));
                    return Table.Key.of(item, true).then(json.path("part").asLong(0));
                });
    }

    static Table of(Keys keys, StoredAttribute attribute) {
        StoredType owner = attribute.owner();
        EntityReader reader = new EntityReader(keys);
        return new Table(
                "objects",
                attribute.toString(),
                false,
                () -> new Flattening<>(
                        EntityRecords.ids(keys, owner),
                        id -> parts(
                                keys,
                                reader.largeObject(attribute, id),
                                (LargeObject) attribute.type(),
                                Json.object()
                                        .put(OBJECT, "attribute")
                                        .put("type", owner.name())
                                        .set("id", ValueJson.write(owner.idType(), id))
                                        .put("attribute", attribute.name()))),
                json -> Table.Key.of(owner, json.path("id"))
                        .then(json.path("part").asLong(0)));
    }

    void load(Located record) {
        Fields fields =
                Fields.of(record.json(), OBJECT, "name", "type", "id", "attribute", "part", "of", "bytes", "text");
        long part = fields.number("part");
        if (unfinished != null && !follows(record.json(), unfinished.json())) {
            finish();
        } else if (unfinished == null && part != 1) {
            throw new BadValueException("part", "Expected part 1 of this large object, but got part " + part + ".");
        }
        Chunks chunks = chunks(fields);
        if (part == 1 && chunks.exists(editor)) {
            throw new BadValueException("This large object exists already.");
        }
        byte[] bytes = fields.has("text")
                ? fields.get("text", ObjectRecords::readText)
                : (byte[]) fields.value("bytes", Scalar.BYTES);
        if (fields.text(OBJECT).equals("text") && bytes.length % Character.BYTES != 0) {
            throw new BadValueException("bytes", "A text needs its content in the field \"text\".");
        }
        chunks.append(editor, bytes, 0, bytes.length);
        unfinished = part < fields.number("of") ? record : null;
    }

    /** Throws if an object still lacks parts. */
    void finish() {
        if (unfinished != null) {
            throw unfinished.refuse(new BadValueException("The next part of this large object is missing."));
        }
    }

    private static boolean follows(JsonNode part, JsonNode previous) {
        return part.path("part").asLong(0) == previous.path("part").asLong(0) + 1
                && Stream.of(OBJECT, "name", "type", "id", "attribute", "of")
                        .allMatch(field -> part.path(field).equals(previous.path(field)));
    }

    private Chunks chunks(Fields fields) {
        return switch (fields.text(OBJECT)) {
            case "binary" -> new NamedPlace(Space.BINARY_OBJECT, fields.get("name", ItemJson::read)).forWriting(editor);
            case "text" ->
                new NamedPlace(Space.CHARACTER_OBJECT, fields.get("name", ItemJson::read)).forWriting(editor);
            case "attribute" -> {
                StoredType type = Catalog.of(editor).entity(fields.text("type"));
                yield writer.largeObject(type.attribute(fields.text("attribute")), fields.value("id", type.idType()));
            }
            default ->
                throw BadValueException.expected("binary, text or attribute", fields.text(OBJECT))
                        .in(OBJECT, OBJECT);
        };
    }

    private static Space spaceOf(LargeObject kind) {
        return kind == LargeObject.TEXT ? Space.CHARACTER_OBJECT : Space.BINARY_OBJECT;
    }

    private static Stream<ObjectNode> parts(Keys keys, Chunks chunks, LargeObject kind, ObjectNode name) {
        long length = chunks.length(keys);
        long count = length > 0 ? (length - 1) / PART_BYTES + 1 : chunks.exists(keys) ? 1 : 0;
        return LongStream.range(0, count).mapToObj(index -> {
            byte[] bytes = new byte[(int) Math.min(PART_BYTES, length - index * PART_BYTES)];
            chunks.read(keys, index * PART_BYTES, bytes, 0, bytes.length);
            ObjectNode json = name.deepCopy().put("part", index + 1).put("of", count);
            if (kind == LargeObject.BINARY || length % Character.BYTES != 0) {
                return json.set("bytes", ValueJson.write(Scalar.BYTES, bytes));
            }
            AFTER_LINE
                    .splitAsStream(ByteBuffer.wrap(bytes).asCharBuffer().toString())
                    .forEach(json.putArray("text")::add);
            return json;
        });
    }

    /** Keeps the chars as they are, where a charset would replace a lone surrogate. */
    private static byte[] readText(JsonNode lines) {
        String text = Fields.elements(lines).stream().map(Fields::string).collect(Collectors.joining());
        ByteBuffer bytes = ByteBuffer.allocate(text.length() * Character.BYTES);
        bytes.asCharBuffer().put(text);
        return bytes.array();
    }
}
