package dev.larchdb.engine.json.internal;

import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.schema.ValueType;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * An entity as an object: its type, its id, its values that are not null, and its to-one links as ids.
 *
 * <pre>{@code {"$type": "Track", "id": 1, "name": "Harbour", "price": "0.99", "album": 3}}</pre>
 *
 * <p>A name that starts with a dollar sign is written with a second one.
 */
public final class RowJson {
    public static final String TYPE = "$type";

    private RowJson() {}

    public static ObjectNode write(Row row) {
        StoredType type = row.type();
        ObjectNode json = Json.object().put(TYPE, type.name());
        json.set(field(type.idName()), ValueJson.write(type.idType(), row.id()));
        for (StoredAttribute attribute : type.attributes()) {
            Object value = row.get(attribute.slot());
            if (value != null) {
                json.set(
                        field(attribute.name()),
                        ValueJson.write(attribute.codec().type(), value));
            }
        }
        return json;
    }

    /** Returns the field that holds an attribute. */
    public static String field(String attribute) {
        return attribute.startsWith("$") ? "$" + attribute : attribute;
    }

    /** Reads a row in which only what the JSON mentions is set. It may lack an id, and be of a subtype. */
    public static Row read(StoredType type, JsonNode json) {
        return read(type, json, Spelling.EXACT, RowJson::refuse);
    }

    /** Reads a row for a known id, which the JSON may repeat. */
    public static Row read(StoredType type, Object id, JsonNode json) {
        StoredType own = typeOf(type, json);
        ObjectNode named = Json.object();
        Fields.entries(json).forEach(field -> named.set(field.getKey(), field.getValue()));
        if (!json.hasNonNull(field(own.idName()))) {
            named.set(
                    field(own.idName()),
                    ValueJson.write(own.idType(), own.idCodec().canonical(id)));
        }
        Row row = read(own, named);
        if (!Arrays.equals(own.encodeId(id), own.encodeId(row.id()))) {
            throw new BadValueException(
                    own.idName(),
                    own + "." + own.idName() + " cannot be changed. Insert a new entity, and delete this one.");
        }
        return row;
    }

    /** Reads a row, and hands on the targets of each to-many link that it mentions. */
    public static Row read(
            StoredType declared, JsonNode json, Spelling spelling, BiConsumer<StoredLink, List<Object>> links) {
        StoredType type = typeOf(declared, json);
        ValueReader values = new ValueReader(spelling);
        Map<String, String> fields = fieldsByName(type, json, spelling);
        String idField = fields.remove(type.idName());
        Row row = Row.of(
                type,
                idField == null
                        ? null
                        : in(type, type.idName(), idField, () -> values.read(type.idType(), json.get(idField))));
        fields.forEach((name, field) -> in(type, name, field, () -> {
            StoredAttribute attribute = type.attribute(name);
            ValueType content = attribute.codec().type();
            JsonNode value = json.get(field);
            if (attribute.inRow()) {
                row.set(attribute.slot(), values.read(content, value));
            } else if (attribute.link() == null) {
                throw new BadValueException("A large object is not part of its row.");
            } else if (!value.isNull()) {
                links.accept(
                        attribute.asLink(),
                        Fields.elements(value).stream()
                                .map(id -> values.required(content, id))
                                .toList());
            }
            return null;
        }));
        return row;
    }

    /** Makes null what a row does not mention, so that writing it replaces the entity's values. */
    public static Row complete(Row row) {
        row.type().attributes().forEach(attribute -> row.set(attribute.slot(), row.get(attribute.slot())));
        return row.withWholeEmbeddedValues();
    }

    /** Returns the attribute or the id that a field stands for, or null. */
    public static @Nullable String nameOf(StoredType type, String field, Spelling spelling) {
        String given = field.startsWith("$$") ? field.substring(1) : field;
        return given.equals(type.idName()) || type.find(given) != null ? given : spelling.attribute(type, given);
    }

    public static List<String> names(StoredType type) {
        return Stream.concat(
                        Stream.of(type.idName()), type.attributes().stream().map(StoredAttribute::name))
                .toList();
    }

    private static StoredType typeOf(StoredType declared, JsonNode json) {
        if (!json.hasNonNull(TYPE)) {
            return declared;
        }
        StoredType named = json.get(TYPE).isString()
                ? declared.catalog().find(json.get(TYPE).stringValue())
                : null;
        if (named == null || !named.isA(declared)) {
            throw BadValueException.expected(declared + " or a subtype of it", json.get(TYPE))
                    .in(TYPE, TYPE);
        }
        return named;
    }

    private static Map<String, String> fieldsByName(StoredType type, JsonNode json, Spelling spelling) {
        Map<String, String> fields = new LinkedHashMap<>();
        for (Map.Entry<String, JsonNode> entry : Fields.entries(json)) {
            String field = entry.getKey();
            if (field.equals(TYPE)) {
                continue;
            }
            String name = nameOf(type, field, spelling);
            if (name == null) {
                throw new BadValueException(
                        field,
                        type + " has no attribute " + BadValueException.quote(field) + ". It has "
                                + String.join(", ", names(type)) + "." + compositeIdAdvice(type));
            } else if (fields.put(name, field) != null) {
                throw new BadValueException(field, type + "." + name + " is given twice.");
            }
        }
        return fields;
    }

    private static String compositeIdAdvice(StoredType type) {
        if (!(type.idType() instanceof ValueType.Embedded id)) {
            return "";
        }
        return id.fields().keySet().stream()
                .map(part -> BadValueException.quote(part) + ": ...")
                .collect(Collectors.joining(
                        ", ", " Its id is written as " + BadValueException.quote(field(type.idName())) + ": {", "}."));
    }

    private static @Nullable Object in(StoredType type, String name, String field, Supplier<@Nullable Object> reader) {
        try {
            return reader.get();
        } catch (BadValueException e) {
            throw e.in(field, type + "." + name);
        }
    }

    private static void refuse(StoredLink link, List<Object> targets) {
        throw new BadValueException("A to-many link is not part of its row. Change it by itself.");
    }
}
