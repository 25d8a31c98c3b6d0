package dev.larchdb.autoconfigure.console.internal.call;

import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.internal.catalog.StoredNames;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.catalog.ValuePath;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.json.internal.Json;
import dev.larchdb.engine.json.internal.ValueJson;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/**
 * Where a path in a request leads.
 *
 * @param links the links that it crosses
 * @param entity the type that those lead to
 * @param value the value in that type, or null if the path ends in a link or in a label
 * @param prefix for a path that ends in a label, what stands before that step, with its dot
 */
public record PathTarget(
        List<LinkEnd> links,
        StoredType entity,
        @Nullable ValuePath value,
        @Nullable String prefix) {

    private static final int MAX_LINKS = 8;

    public static PathTarget of(StoredType start, String path) {
        List<LinkEnd> links = new ArrayList<>();
        StoredType type = start;
        for (String rest = path; rest != null; ) {
            if (rest.equals(Labels.STEP) && type.find(rest) == null) {
                return new PathTarget(links, type, null, path.substring(0, path.length() - rest.length()));
            }
            PathResolver.Start step = new StoredNames(type).resolve(rest);
            if (!(step instanceof PathResolver.Crossing crossing)) {
                return new PathTarget(links, type, ((PathResolver.Within) step).path(), null);
            }
            if (links.size() > MAX_LINKS) {
                throw Refusal.invalid("A path may cross at most " + MAX_LINKS + " links.");
            }
            links.add(crossing.end());
            type = crossing.end().far();
            rest = crossing.rest();
        }
        return new PathTarget(links, type, null, null);
    }

    /** Tells whether the path ends in the label of a type that has one. Where there is none, the id stands for it. */
    boolean isLabel() {
        return prefix != null && !Labels.names(entity).isEmpty();
    }

    public ValueType type() {
        return value != null ? value.type() : isLabel() ? ValueType.Scalar.STRING : entity.idType();
    }

    /** Returns what the engine knows the path as, which for a label may be two paths. */
    public List<String> stored(String path) {
        if (prefix == null) {
            return List.of(path);
        }
        return (isLabel() ? Labels.names(entity) : List.of(StoredNames.ID))
                .stream().map(name -> prefix + name).toList();
    }

    /** Shows what the path leads to from one entity: a {@code value}, or a {@code link}. */
    ObjectNode show(Rows rows, Row start) {
        if (links.stream().anyMatch(LinkEnd::many) || (value != null && value.multiValued())) {
            throw Refusal.invalid("A path that is shown must lead to one value, and this one leads to many.");
        }
        Row row = start;
        for (LinkEnd end : links) {
            List<Object> next = rows.reader().others(end, row.id()).toList();
            if (next.isEmpty()) {
                return Json.object();
            }
            row = rows.load(end.far(), next.get(0));
        }
        if (value == null) {
            return Json.object().set("link", Rows.reference(row));
        }
        if (!ValueJson.isPlain(value.type())) {
            throw Refusal.invalid(value + " has parts. Show one of those.");
        }
        Object found = value.value(value.startsAtId() ? row.id() : row.get(value.slot()));
        ObjectNode shown = Json.object().set("value", ValueJson.write(value.type(), found));
        Brief.cut(shown, List.of("value"), shown);
        return shown;
    }
}
