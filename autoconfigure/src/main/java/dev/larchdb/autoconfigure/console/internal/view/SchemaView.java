package dev.larchdb.autoconfigure.console.internal.view;

import dev.larchdb.autoconfigure.console.internal.call.Call;
import dev.larchdb.autoconfigure.console.internal.call.Labels;
import dev.larchdb.autoconfigure.console.internal.call.PathKey;
import dev.larchdb.autoconfigure.console.internal.call.Rows;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.schema.AttributeType;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.SchemaJson;
import java.util.Comparator;
import java.util.Locale;
import java.util.function.Function;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The entity types with their counts, each with all that it inherits and all that links to it. */
public final class SchemaView {

    private SchemaView() {}

    public static JsonNode of(Call call, Function<String, Declared> classes) {
        Rows rows = call.rows();
        ObjectNode schema = Json.object()
                .put("commit", call.snapshot().commitNumber())
                .put("time", call.snapshot().time().toString());
        ArrayNode types = schema.putArray("types");
        Catalog.of(rows.keys()).entities().stream()
                .sorted(Comparator.comparing(StoredType::name, String.CASE_INSENSITIVE_ORDER))
                .forEach(type -> types.add(type(type, rows.reader().count(type), classes.apply(type.name()))));
        return schema;
    }

    private static ObjectNode type(StoredType type, long count, Declared declared) {
        StoredType parent = type.parent();
        StoredAttribute version = type.version();
        ObjectNode shown = named(type.name())
                .put("count", count)
                .put("parent", parent == null ? null : parent.name())
                .put("version", version == null ? null : version.name())
                .put("firstVersion", version == null ? null : declared.firstVersion())
                .put("abstract", declared.isAbstract())
                .set("id", column(type.idName(), type.idType(), declared).put("sortable", true));
        Labels.names(type).forEach(shown.putArray("label")::add);
        ArrayNode attributes = shown.putArray("attributes");
        type.attributes()
                .forEach(attribute ->
                        attributes.add(attribute(attribute, declared).put("inherited", attribute.owner() != type)));
        ArrayNode inverses = shown.putArray("inverses");
        for (StoredLink link : type.incoming()) {
            inverses.addObject()
                    .put("name", link.definition().inverse())
                    .put("target", link.owner().name())
                    .put("attribute", link.attribute().name());
        }
        ArrayNode indexes = shown.putArray("indexes");
        for (StoredIndex index : type.indexes()) {
            ArrayNode paths = indexes.addObject().put("unique", index.unique()).putArray("paths");
            index.columns().forEach(column -> paths.add(column.path()));
        }
        return shown;
    }

    private static ObjectNode attribute(StoredAttribute attribute, Declared declared) {
        StoredLink link = attribute.link();
        AttributeType type = link == null ? attribute.type() : link.target().idType();
        ObjectNode shown = column(attribute.name(), type, declared)
                .put("inRow", attribute.inRow())
                .put(
                        "sortable",
                        attribute.inRow() && (type instanceof ValueType.Scalar || type instanceof ValueType.EnumOf));
        if (link != null) {
            shown.put("target", link.target().name())
                    .put("many", !link.toOne())
                    .put("exclusive", link.definition().exclusive())
                    .put("owned", link.definition().owned())
                    .put("required", link.definition().required())
                    .put("onDelete", link.onDelete().name().toLowerCase(Locale.ROOT));
        }
        return type instanceof LargeObject ? shown.put("largeObject", true) : shown;
    }

    private static ObjectNode column(String name, AttributeType type, Declared holder) {
        ObjectNode shown = named(name).put("type", SchemaJson.describe(type)).put("neverNull", holder.neverNull(name));
        if (type instanceof ValueType.EnumOf choice) {
            choice.constants().forEach(shown.putArray("constants")::add);
        } else if (type instanceof ValueType.Embedded embedded) {
            ArrayNode fields = shown.put("sealed", holder.isSealed(name)).putArray("fields");
            Declared declared = holder.part(name);
            embedded.fields().forEach((field, fieldType) -> fields.add(column(field, fieldType, declared)));
        }
        return shown;
    }

    private static ObjectNode named(String name) {
        return Json.object().put("name", name).put("key", PathKey.encode(name));
    }
}
