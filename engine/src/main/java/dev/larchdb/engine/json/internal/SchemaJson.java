package dev.larchdb.engine.json.internal;

import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import dev.larchdb.engine.eav.internal.catalog.LinkRules;
import dev.larchdb.engine.eav.internal.catalog.SchemaParts;
import dev.larchdb.engine.eav.schema.AttributeType;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.LargeObject;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** The definition of an entity type as JSON. What is false, empty or absent is left out. */
public final class SchemaJson {
    private SchemaJson() {}

    public static ObjectNode write(EntityDefinition definition) {
        ObjectNode json = Json.object().put("name", definition.name());
        putText(json, "parent", definition.parent());
        json.putObject("id").put("name", definition.idName()).set("type", writeType(definition.idType()));
        json.set("attributes", writeTypes(definition.attributes()));
        putText(json, "version", definition.version());
        for (IndexDefinition index : definition.indexes()) {
            ObjectNode entry = json.withArrayProperty("indexes").addObject();
            ArrayNode columns = entry.putArray("on");
            for (IndexDefinition.Column column : index.columns()) {
                columns.add(
                        column.ignoreCase()
                                ? Json.object().put("path", column.path()).put("ignoreCase", true)
                                : Json.NODES.stringNode(column.path()));
            }
            putFlag(entry, "unique", index.unique());
        }
        return json;
    }

    public static EntityDefinition read(JsonNode json) {
        Fields fields = Fields.of(json, "name", "parent", "id", "attributes", "version", "indexes");
        Fields id = fields.has("id") ? fields.get("id", value -> Fields.of(value, "name", "type")) : null;
        return SchemaParts.entity(
                fields.text("name"),
                fields.optionalText("parent"),
                id == null ? "id" : id.text("name"),
                id == null ? Scalar.LONG : id.get("type", SchemaJson::readValueType),
                fields.has("attributes")
                        ? fields.get("attributes", all -> readTypes(all, SchemaJson::readType))
                        : Map.of(),
                fields.optionalText("version"),
                fields.has("indexes") ? fields.get("indexes", all -> readAll(all, SchemaJson::readIndex)) : List.of());
    }

    public static JsonNode writeType(AttributeType type) {
        ObjectNode json = Json.object();
        if (type instanceof Scalar scalar) {
            return Json.NODES.stringNode(lower(scalar));
        } else if (type instanceof ValueType.EnumOf constants) {
            constants.constants().forEach(json.putArray("enum")::add);
        } else if (type instanceof ValueType.ListOf list) {
            json.set("list", writeType(list.element()));
        } else if (type instanceof ValueType.SetOf set) {
            json.set("set", writeType(set.element()));
        } else if (type instanceof ValueType.MapOf map) {
            json.putArray("map").add(writeType(map.key())).add(writeType(map.value()));
        } else if (type instanceof ValueType.Embedded embedded) {
            json.set("embedded", writeTypes(embedded.fields()));
        } else if (type instanceof ValueType.Enclosing outer) {
            json.put("enclosing", outer.level());
        } else if (type instanceof LargeObject kind) {
            json.put("large", lower(kind));
        } else {
            Link link = (Link) type;
            json.put("link", link.target());
            putText(json, "many", link.cardinality() == Link.Cardinality.ONE ? null : lower(link.cardinality()));
            putText(json, "inverse", link.inverse());
            putFlag(json, "exclusive", link.exclusive() && !link.owned());
            putFlag(json, "owned", link.owned());
            putFlag(json, "required", link.required());
            LinkRules rules = SchemaParts.rules(link);
            putText(json, "onDelete", rules.onDelete() == DeleteRule.UNLINK ? null : lower(rules.onDelete()));
            putFlag(json, "deletesTargets", rules.deletesTargets());
            putText(json, "mirrors", rules.mirrors());
        }
        return json;
    }

    /** Names a type in a few words. */
    public static String describe(AttributeType type) {
        if (type instanceof Link link) {
            return (link.cardinality() == Link.Cardinality.ONE ? "link to " : lower(link.cardinality()) + " of ")
                    + link.target();
        } else if (type instanceof ValueType.ListOf || type instanceof ValueType.SetOf) {
            return (type instanceof ValueType.ListOf ? "list of " : "set of ")
                    + describe(ValueJson.elementOf((ValueType) type));
        } else if (type instanceof ValueType.MapOf map) {
            return "map of " + describe(map.key()) + " to " + describe(map.value());
        } else if (type instanceof Enum<?> constant) {
            return (type instanceof LargeObject ? "large " : "") + lower(constant);
        }
        return type instanceof ValueType.EnumOf ? "enum" : "embedded";
    }

    private static AttributeType readType(JsonNode json) {
        if (json.has("large")) {
            return Fields.of(json, "large").get("large", kind -> constant(kind, LargeObject.values()));
        } else if (!json.has("link")) {
            return readValueType(json);
        }
        Fields link = Fields.of(
                json,
                "link",
                "many",
                "inverse",
                "exclusive",
                "owned",
                "required",
                "onDelete",
                "deletesTargets",
                "mirrors");
        Link plain = SchemaParts.link(
                link.text("link"),
                link.has("many")
                        ? link.get("many", many -> constant(many, Link.Cardinality.values()))
                        : Link.Cardinality.ONE,
                link.optionalText("inverse"),
                link.flag("exclusive"),
                link.flag("owned"),
                link.flag("required"));
        DeleteRule onDelete = link.has("onDelete")
                ? link.get("onDelete", rule -> constant(rule, DeleteRule.values()))
                : DeleteRule.UNLINK;
        return SchemaParts.with(
                plain, new LinkRules(onDelete, link.flag("deletesTargets"), link.optionalText("mirrors")));
    }

    private static ValueType readValueType(JsonNode json) {
        if (json.isString()) {
            return constant(json, Scalar.values());
        }
        String kind = json.isObject() && json.size() == 1
                ? json.propertyNames().iterator().next()
                : "";
        JsonNode detail = json.path(kind);
        if (kind.equals("map") && detail.isArray() && detail.size() == 2) {
            return new ValueType.MapOf(readValueType(detail.get(0)), readValueType(detail.get(1)));
        }
        return switch (kind) {
            case "enum" -> new ValueType.EnumOf(readAll(detail, Fields::string));
            case "list" -> new ValueType.ListOf(readValueType(detail));
            case "set" -> new ValueType.SetOf(readValueType(detail));
            case "embedded" -> new ValueType.Embedded(readTypes(detail, SchemaJson::readValueType));
            case "enclosing" -> new ValueType.Enclosing((Integer) ValueReader.EXACT.required(Scalar.INT, detail));
            default ->
                throw BadValueException.expected(
                        "the type of a value, such as \"string\" or {\"list\": \"long\"}", json);
        };
    }

    private static IndexDefinition readIndex(JsonNode json) {
        Fields index = Fields.of(json, "on", "unique");
        return SchemaParts.index(index.get("on", all -> readAll(all, SchemaJson::readColumn)), index.flag("unique"));
    }

    private static IndexDefinition.Column readColumn(JsonNode json) {
        if (json.isString()) {
            return SchemaParts.column(json.stringValue(), false);
        }
        Fields column = Fields.of(json, "path", "ignoreCase");
        return SchemaParts.column(column.text("path"), column.flag("ignoreCase"));
    }

    private static ObjectNode writeTypes(Map<String, ? extends AttributeType> types) {
        ObjectNode json = Json.object();
        types.forEach((name, type) -> json.set(name, writeType(type)));
        return json;
    }

    private static <T> Map<String, T> readTypes(JsonNode json, Function<JsonNode, T> reader) {
        Map<String, T> types = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> field : Fields.entries(json)) {
            try {
                types.put(field.getKey(), reader.apply(field.getValue()));
            } catch (BadValueException e) {
                throw e.in(field.getKey(), field.getKey());
            }
        }
        return types;
    }

    private static <T> List<T> readAll(JsonNode json, Function<JsonNode, T> reader) {
        return Fields.elements(json).stream().map(reader).toList();
    }

    private static <T extends Enum<T>> T constant(JsonNode json, T[] constants) {
        List<String> names = Arrays.stream(constants).map(SchemaJson::lower).toList();
        int index = names.indexOf(Fields.string(json).toLowerCase(Locale.ROOT));
        if (index < 0) {
            throw BadValueException.expected("one of " + names, json);
        }
        return constants[index];
    }

    private static String lower(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    private static void putText(ObjectNode json, String name, @Nullable String value) {
        if (value != null) {
            json.put(name, value);
        }
    }

    private static void putFlag(ObjectNode json, String name, boolean value) {
        if (value) {
            json.put(name, true);
        }
    }
}
