package dev.larchdb.engine.transfer.internal.csv;

import dev.larchdb.engine.eav.internal.catalog.DottedPath;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.json.internal.BadValueException;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.RowJson;
import dev.larchdb.engine.json.internal.Spelling;
import dev.larchdb.engine.json.internal.ValueJson;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Where the cells under a heading go: to an attribute, or with a heading such as {@code address.city} into a field of
 * an embedded value. A cell that holds a collection or a whole embedded value is JSON.
 *
 * @param many whether it is a to-many link, whose ids may also stand between commas, semicolons or bars
 */
record CsvColumn(List<String> path, ValueType type, boolean many) {
    /** Returns null for a heading that names nothing. */
    static @Nullable CsvColumn of(StoredType entity, String heading, Spelling spelling) {
        if (heading.equals(RowJson.TYPE)) {
            return new CsvColumn(List.of(heading), Scalar.STRING, false);
        }
        Predicate<String> exists = each -> RowJson.nameOf(entity, each, spelling) != null;
        String first = DottedPath.first(heading, exists, other -> false);
        String name = RowJson.nameOf(entity, first, spelling);
        if (name == null) {
            return null;
        }
        StoredAttribute attribute = entity.find(name);
        boolean many = attribute != null && attribute.link() != null && !attribute.inRow();
        ValueType type = attribute == null ? entity.idType() : attribute.codec().type();
        List<String> path = new ArrayList<>(List.of(RowJson.field(name)));
        for (String rest = DottedPath.after(first, heading); rest != null; ) {
            Map<String, ValueType> fields =
                    !many && type instanceof ValueType.Embedded embedded ? embedded.fields() : Map.of();
            String part = DottedPath.shortest(rest, each -> spelling.match(each, fields.keySet()) != null);
            rest = DottedPath.after(part, rest);
            String field = spelling.match(part, fields.keySet());
            if (field == null) {
                return null;
            }
            path.add(field);
            type = Objects.requireNonNull(fields.get(field));
        }
        return new CsvColumn(path, type, many);
    }

    /** Returns the headings for the parts of an embedded value. */
    static String headings(String whole, ValueType.Embedded type) {
        return type.fields().keySet().stream().map(part -> whole + "." + part).collect(Collectors.joining(", "));
    }

    boolean overlaps(CsvColumn other) {
        int shared = Math.min(path.size(), other.path.size());
        return path.subList(0, shared).equals(other.path.subList(0, shared));
    }

    boolean holdsText() {
        return !many && (type == Scalar.STRING || type == Scalar.ANY);
    }

    void put(String text, ObjectNode row) {
        ObjectNode holder = row;
        for (String field : path.subList(0, path.size() - 1)) {
            holder = holder.withObjectProperty(field);
        }
        holder.set(path.get(path.size() - 1), value(text));
    }

    private JsonNode value(String text) {
        if (many && !text.startsWith("[")) {
            ArrayNode ids = Json.array();
            Arrays.stream(text.split("[,;|]")).map(String::strip).forEach(ids::add);
            return ids;
        }
        if (!many
                && type instanceof ValueType.Embedded embedded
                && !text.stripLeading().startsWith("{")) {
            throw BadValueException.expected(
                    "a JSON object, or the columns " + headings(String.join(".", path), embedded), text);
        }
        return holdsText() || (!many && ValueJson.isPlain(type)) ? Json.NODES.stringNode(text) : Json.parse(text);
    }
}
