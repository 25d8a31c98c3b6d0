package dev.larchdb.autoconfigure.console;

import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.IdCursor;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.ValueJson;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** One entity: its values, its links in both directions, and its large objects. */
final class EntityView {

    private static final int FIRST_MEMBERS = 6;

    private EntityView() {}

    static Reply entity(Call call) {
        Rows rows = call.rows();
        Row row = load(call);
        ObjectNode shown = rows.show(row);
        ObjectNode sizes = shown.putObject("largeObjects");
        for (StoredAttribute attribute : row.type().attributes()) {
            if (attribute.type() instanceof LargeObject) {
                Chunks content = rows.reader().largeObject(attribute, row.id());
                if (content.exists(rows.keys())) {
                    sizes.put(attribute.name(), content.length(rows.keys()));
                }
            }
        }
        return Reply.json(shown).withHeader("ETag", Etags.of(row));
    }

    /** Counts each link of an entity and names its first members, whatever their number. */
    static JsonNode links(Call call) {
        Rows rows = call.rows();
        Row row = load(call);
        ObjectNode shown = Json.object();
        ArrayNode links = shown.putArray("links");
        ends(row).filter(end -> end.inverse() || !end.link().toOne()).forEach(end -> {
            ArrayNode first = links.addObject()
                    .put("name", end.name())
                    .put("key", PathKey.encode(end.name()))
                    .put("type", end.other().name())
                    .put("attribute", end.link().attribute().name())
                    .put("inverse", end.inverse())
                    .put("total", end.count(rows.reader()))
                    .putArray("first");
            end.ids(rows.reader(), 0, FIRST_MEMBERS).forEach(id -> first.add(rows.reference(end.other(), id)));
        });
        return shown;
    }

    static JsonNode linked(Call call) {
        Rows rows = call.rows();
        Row row = load(call);
        String name = call.argument(2);
        End end = ends(row)
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow(() -> Refusal.notFound(row.type().name() + " has no link '" + name + "'. It has "
                        + ends(row).map(End::name).toList() + "."));
        int limit = call.limit(Call.DEFAULT_LIMIT);
        return rows.page(
                        end.other(),
                        end.ids(rows.reader(), call.offset(), limit + 1),
                        call.offset(),
                        limit,
                        end.count(rows.reader()))
                .put("name", name);
    }

    /** Streams a large object as a download, which no browser takes for a page. */
    static Reply largeObject(Call call) {
        Rows rows = call.rows();
        Row row = load(call);
        StoredAttribute attribute = row.type().attribute(call.argument(2));
        Chunks content = rows.reader().largeObject(attribute, row.id());
        if (!content.exists(rows.keys())) {
            throw Refusal.notFound(Rows.nameOf(row.type(), row.id()) + " has no " + attribute.name() + ".");
        }
        Map<String, String> headers =
                Map.of("Content-Disposition", "attachment; filename=\"" + PathKey.encode(attribute.name()) + '"');
        return new Reply(200, "application/octet-stream", headers, content.length(rows.keys()), out -> {
            byte[] buffer = new byte[1 << 16];
            int read;
            for (long position = 0;
                    (read = content.read(rows.keys(), position, buffer, 0, buffer.length)) > 0;
                    position += read) {
                out.write(buffer, 0, read);
            }
        });
    }

    private static Row load(Call call) {
        StoredType type = call.rows().type(call.argument(0));
        return call.rows().load(type, ValueJson.parse(type.idType(), call.argument(1)));
    }

    private static Stream<End> ends(Row row) {
        return Stream.concat(
                row.type().links().stream().map(link -> new End(link, false, row.id())),
                row.type().incoming().stream().map(link -> new End(link, true, row.id())));
    }

    /** A link as one entity sees it. An inverse that was given no name is called after the link. */
    private record End(StoredLink link, boolean inverse, Object id) {

        String name() {
            String given =
                    inverse ? link.definition().inverse() : link.attribute().name();
            return given == null ? link.owner().name() + "." + link.attribute().name() : given;
        }

        LinkEnd side() {
            return new LinkEnd(link, inverse);
        }

        StoredType other() {
            return side().far();
        }

        long count(EntityReader reader) {
            return reader.count(side(), id);
        }

        List<Object> ids(EntityReader reader, long offset, int limit) {
            try (IdCursor ids = reader.others(side(), id)) {
                return ids.skip(offset).stream().limit(limit).toList();
            }
        }
    }
}
