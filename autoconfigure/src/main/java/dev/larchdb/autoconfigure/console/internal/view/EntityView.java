package dev.larchdb.autoconfigure.console.internal.view;

import dev.larchdb.autoconfigure.console.internal.call.Call;
import dev.larchdb.autoconfigure.console.internal.call.Etags;
import dev.larchdb.autoconfigure.console.internal.call.PathKey;
import dev.larchdb.autoconfigure.console.internal.call.Refusal;
import dev.larchdb.autoconfigure.console.internal.call.Reply;
import dev.larchdb.autoconfigure.console.internal.call.Rows;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.ValueJson;
import java.util.Map;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** One entity: its values, its links in both directions, and its large objects. */
public final class EntityView {

    private static final int FIRST_MEMBERS = 6;

    private EntityView() {}

    public static Reply entity(Call call) {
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
    public static JsonNode links(Call call) {
        Rows rows = call.rows();
        Row row = load(call);
        ObjectNode shown = Json.object();
        ArrayNode links = shown.putArray("links");
        LinkedEntities.of(row)
                .filter(list -> list.end().inverse() || list.end().many())
                .forEach(list -> {
                    ObjectNode link = list.describe().put("total", list.count(rows.reader()));
                    ArrayNode first = link.putArray("first");
                    list.ids(rows.reader(), 0, FIRST_MEMBERS)
                            .forEach(id -> first.add(rows.reference(list.end().far(), id)));
                    links.add(link);
                });
        return shown;
    }

    /** Streams a large object as a download, which no browser takes for a page. */
    public static Reply largeObject(Call call) {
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

    static Row load(Call call) {
        StoredType type = call.rows().type(call.argument(0));
        return call.rows().load(type, ValueJson.parse(type.idType(), call.argument(1)));
    }
}
