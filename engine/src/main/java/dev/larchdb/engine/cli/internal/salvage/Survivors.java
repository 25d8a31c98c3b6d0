package dev.larchdb.engine.cli.internal.salvage;

import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.IdCursor;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.item.internal.KeyWriter;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.Fields;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.RowJson;
import dev.larchdb.engine.json.internal.ValueReader;
import dev.larchdb.engine.transfer.internal.Contents;
import dev.larchdb.engine.transfer.internal.EntityRecords;
import dev.larchdb.engine.transfer.internal.Located;
import dev.larchdb.engine.transfer.internal.RecordSource;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The records of a database that lacks some keys, without the links to entities that are gone. */
final class Survivors implements RecordSource {
    private final Snapshot snapshot;
    private final Catalog catalog;
    private final EntityReader reader;

    Survivors(Snapshot snapshot) {
        this.snapshot = snapshot;
        this.catalog = Catalog.of(Keys.of(snapshot));
        this.reader = new EntityReader(Keys.of(snapshot));
    }

    /** Puts back the members of sets from their inverses. */
    static void relink(KeyEditor editor) {
        for (StoredType type : Catalog.of(editor).entities()) {
            for (StoredLink link : type.links()) {
                if (link.owner() == type && link.definition().cardinality() == Link.Cardinality.SET) {
                    Prefix inverses = Prefix.of(new KeyWriter().raw(link.inversePrefix()));
                    inverses.scan(editor, in -> {
                                byte[] target = link.target()
                                        .encodeId(link.target().idCodec().read(in));
                                return new KeyWriter()
                                        .raw(link.forwardPrefix(type.idCodec().read(in)))
                                        .raw(target);
                            })
                            .forEach(editor::insert);
                }
            }
        }
    }

    /** Lists the entities that are gone and the links that go with them. */
    void survey(Consumer<String> losses) {
        Map<StoredLink, Long> cutLinks = new LinkedHashMap<>();
        catalog.entities().stream().filter(type -> type.parent() == null).forEach(type -> listMissing(type, losses));
        records(json -> withoutDangling(json, link -> cutLinks.merge(link, 1L, Long::sum)));
        cutLinks.forEach((link, count) -> losses.accept(count + " of the links " + link + ", whose targets are lost."
                + (EntityRecords.mustBeGiven(link)
                        ? " The link is required, so set it again before saving those entities."
                        : "")));
    }

    @Override
    public void forEach(Consumer<Located> action) {
        records(json -> {
            withoutDangling(json, link -> {});

            action.accept(new Located(json, null, field -> BadValueException.quote(json)));
        });
    }

    private void records(Consumer<ObjectNode> action) {
        Contents.of(snapshot).forEach(table -> table.records().get().forEachRemaining(action));
    }

    private void withoutDangling(ObjectNode json, Consumer<StoredLink> cut) {
        if (json.has(EntityRecords.LINKS)) {
            StoredLink link = catalog.entity(json.get(EntityRecords.LINKS).asString())
                    .attribute(json.get("link").asString())
                    .asLink();
            keepPresent(json, EntityRecords.TARGETS, link, cut);
        } else if (json.has(RowJson.TYPE)) {
            catalog.entity(json.get(RowJson.TYPE).asString())
                    .links()
                    .forEach(link ->
                            keepPresent(json, RowJson.field(link.attribute().name()), link, cut));
        }
    }

    private void keepPresent(ObjectNode json, String field, StoredLink link, Consumer<StoredLink> cut) {
        JsonNode targets = json.get(field);
        if (targets == null || targets.isNull()) {
            return;
        }
        ArrayNode kept = Json.array();
        for (JsonNode id : link.toOne() ? List.of(targets) : Fields.elements(targets)) {
            if (isPresent(
                    link.target(), ValueReader.EXACT.required(link.target().idType(), id))) {
                kept.add(id);
            } else {
                cut.accept(link);
            }
        }
        if (!link.toOne()) {
            json.set(field, kept);
        } else if (kept.isEmpty()) {
            json.putNull(field);
        }
    }

    /** Names each run of ids that the extent has and the rows lack. */
    private void listMissing(StoredType type, Consumer<String> losses) {
        try (IdCursor ids = reader.ids(type)) {
            for (Object first = ids.next(); first != null; first = ids.next()) {
                long count = 0;
                Object last = first;
                for (Object id = first; id != null && !isPresent(type, id); id = ids.next(), count++) {
                    last = id;
                }
                if (count > 0) {
                    losses.accept(EntityRecords.describe(type, first)
                            + (count == 1
                                    ? "."
                                    : " to " + EntityRecords.describe(type, last) + " (" + count + " entities)."));
                }
            }
        }
    }

    private boolean isPresent(StoredType type, Object id) {
        return reader.load(type, id, new boolean[type.slots()]) != null;
    }
}
