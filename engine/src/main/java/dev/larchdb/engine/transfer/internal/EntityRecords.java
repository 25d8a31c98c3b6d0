package dev.larchdb.engine.transfer.internal;

import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.IdCursor;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.RowJson;
import dev.larchdb.engine.json.internal.ValueJson;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Entities: each a row of {@link RowJson} with its to-many links as arrays of ids. So that no record grows without
 * bound, the targets past the first {@value #LINKS_PER_RECORD} follow in records of their own.
 *
 * <pre>{@code {"$links": "Playlist", "id": 1, "link": "tracks", "part": 2, "targets": [5001, 5002]}}</pre>
 */
public final class EntityRecords {
    public static final String LINKS = "$links";
    public static final String TARGETS = "targets";
    static final int LINKS_PER_RECORD = 5000;

    private EntityRecords() {}

    public static Table rows(Keys keys, StoredType type) {
        EntityReader reader = new EntityReader(keys);
        return new Table(
                "entities",
                type.name(),
                true,
                () -> scan(reader, type, null).map(row -> write(reader, row)).iterator(),
                json -> Table.Key.of(type, json.path(RowJson.field(type.idName()))));
    }

    /** Returns the record of one entity. */
    public static ObjectNode write(EntityReader reader, Row row) {
        ObjectNode json = RowJson.write(row);
        for (StoredLink link : row.type().links()) {
            String field = RowJson.field(link.attribute().name());
            ArrayNode targets = link.toOne() ? null : targets(reader, link, row.id(), 1);
            if (targets != null && !targets.isEmpty()) {
                json.set(field, targets);
            } else if (mustBeGiven(link) && !json.has(field)) {
                json.putNull(field);
            }
        }
        return json;
    }

    /**
     * Tells whether a row must mention a link. An entity may be older than the rule that requires its link, and then
     * says null, which tells it from a row in which the link was forgotten.
     */
    public static boolean mustBeGiven(StoredLink link) {
        return link.toOne() && link.definition().required();
    }

    /** Names an entity in a message. */
    public static String describe(StoredType type, Object id) {
        return type + " " + BadValueException.quote(ValueJson.write(type.idType(), id));
    }

    static Table furtherLinks(Keys keys, StoredLink link) {
        EntityReader reader = new EntityReader(keys);
        StoredType owner = link.owner();
        Function<Object, Stream<ObjectNode>> parts =
                id -> LongStream.rangeClosed(2, (reader.countTargets(link, id) - 1) / LINKS_PER_RECORD + 1)
                        .mapToObj(part -> Json.object()
                                .put(LINKS, owner.name())
                                .set("id", ValueJson.write(owner.idType(), id))
                                .put("link", link.attribute().name())
                                .put("part", part)
                                .set(TARGETS, targets(reader, link, id, part)));
        return new Table(
                "links",
                link.toString(),
                false,
                () -> new Flattening<>(ids(keys, owner), parts),
                json -> Table.Key.of(owner, json.path("id"))
                        .then(json.path("part").asLong(0)));
    }

    /** Returns ids by the rows and not by the extent, which a salvage may lack. */
    static Stream<Object> ids(Keys keys, StoredType type) {
        return scan(new EntityReader(keys), type.root(), new boolean[type.slots()])
                .filter(row -> row.type().isA(type))
                .map(Row::id);
    }

    private static Stream<Row> scan(EntityReader reader, StoredType type, boolean @Nullable [] wanted) {
        return Stream.generate(reader.rows(type, wanted)::next).takeWhile(Objects::nonNull);
    }

    private static ArrayNode targets(EntityReader reader, StoredLink link, Object owner, long part) {
        ArrayNode targets = Json.array();
        try (IdCursor ids = reader.targets(link, owner).skip((part - 1) * LINKS_PER_RECORD)) {
            for (Object id = ids.next(); id != null && targets.size() < LINKS_PER_RECORD; id = ids.next()) {
                targets.add(ValueJson.write(link.target().idType(), id));
            }
        }
        return targets;
    }
}
