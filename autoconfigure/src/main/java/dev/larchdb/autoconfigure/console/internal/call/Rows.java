package dev.larchdb.autoconfigure.console.internal.call;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.RowJson;
import dev.larchdb.engine.json.internal.ValueJson;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Finds the entities of one snapshot or transaction, and shows them as the API does. */
public final class Rows {

    private final Keys keys;
    private final EntityReader reader;
    private final boolean brief;

    public Rows(ItemSpace space, boolean brief) {
        this(Keys.of(space), brief);
    }

    public Rows(Keys keys, boolean brief) {
        this.keys = keys;
        this.reader = new EntityReader(keys);
        this.brief = brief;
    }

    public Keys keys() {
        return keys;
    }

    public EntityReader reader() {
        return reader;
    }

    public StoredType type(String name) {
        StoredType type = Catalog.of(keys).find(name);
        if (type == null) {
            throw Refusal.notFound("There is no entity type '" + name + "' at commit " + keys.commit() + ".");
        }
        return type;
    }

    public Row load(StoredType type, Object id) {
        Row row = reader.load(type, id);
        if (row == null) {
            throw Refusal.notFound("There is no " + nameOf(type, id) + " at commit " + keys.commit() + ".");
        }
        return row;
    }

    public ObjectNode show(Row row) {
        ObjectNode shown = reference(row).put("etag", Etags.of(row));
        ObjectNode values = RowJson.write(row);
        if (brief) {
            Brief.cut(values, List.copyOf(values.propertyNames()), shown);
        }
        ObjectNode links = shown.set("values", values).putObject("links");
        for (StoredLink link : row.type().links()) {
            Object target = link.toOne() ? row.get(link.attribute().slot()) : null;
            if (target != null) {
                links.set(link.attribute().name(), reference(link.target(), target));
            }
        }
        return shown;
    }

    /** Shows a page, given its ids and one more if there are more. Each row also gets the values at some paths. */
    public ObjectNode page(
            StoredType type, List<Object> ids, long offset, int limit, @Nullable Long total, List<String> paths) {
        ObjectNode page = Json.object()
                .put("commit", keys.commit())
                .put("type", type.name())
                .put("offset", offset)
                .put("total", total)
                .put("more", ids.size() > limit);
        ArrayNode rows = page.putArray("rows");
        List<PathTarget> targets =
                paths.stream().map(path -> PathTarget.of(type, path)).toList();
        ids.stream().limit(limit).map(id -> load(type, id)).forEach(row -> {
            ObjectNode shown = show(row);
            targets.forEach(target -> shown.withArrayProperty("shown").add(target.show(this, row)));
            rows.add(shown);
        });
        return page.put("keysRead", keys.keysRead());
    }

    /** Names an entity, with a label if it exists and has text. */
    public ObjectNode reference(StoredType type, Object id) {
        Row row = reader.load(type, id);
        return row == null ? address(type, id) : reference(row);
    }

    public static ObjectNode address(StoredType type, Object id) {
        return Json.object()
                .put("type", type.name())
                .put("typeKey", PathKey.encode(type.name()))
                .put("key", PathKey.encode(ValueJson.text(type.idType(), id)))
                .set("id", ValueJson.write(type.idType(), id));
    }

    public static String nameOf(StoredType type, Object id) {
        return type.name() + " " + ValueJson.text(type.idType(), id);
    }

    public static ObjectNode reference(Row row) {
        String label = Labels.of(row);
        ObjectNode reference = address(row.type(), row.id());
        return label.isBlank() ? reference : reference.put("label", Brief.start(label));
    }
}
