package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.data.mapping.internal.model.LinkProperty.SortKey;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.IdCursor;
import dev.larchdb.engine.eav.internal.read.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Leads from the id of an entity to one stored value, through links to one entity and embedded values. It makes no objects. */
public final class MemberSortKeys {
    private MemberSortKeys() {}

    /** Gives a link the order that it states, once every link has its target. */
    static void resolve(LinkProperty link) {
        String orderBy = link.parts.orderBy();
        if (orderBy != null) {
            link.sortBy(MemberOrder.parse(orderBy, link.where(), path -> of(link.target(), path)));
        }
    }

    /** Resolves a path of Java names, and returns nothing unless it leads to a single simple value or entity. */
    private static List<SortKey> of(EntityModel<?> start, String path) {
        StoredPath stored;
        try {
            stored = StoredPath.of(start, path);
        } catch (IllegalArgumentException noSuchProperty) {
            return List.of();
        }
        if (stored.many() || !(stored.link() || stored.id() || stored.isSimple())) {
            return List.of();
        }
        List<LinkProperty> links = new ArrayList<>();
        EntityModel<?> model = start;
        for (String step : path.split("\\.", -1)) {
            LinkProperty link = model.link(step);
            if (link == null) {
                break;
            }
            links.add(link);
            model = link.target();
        }
        return List.of(new SortKey(links, stored.comparedValues()));
    }

    public static @Nullable Object read(
            SortKey key,
            EntityModel<?> start,
            Object id,
            EntityReader reader,
            Function<EntityModel<?>, Binding> bindings) {
        List<LinkProperty> links = key.links();
        List<ValueProperty> values = key.values();
        Binding binding = bindings.apply(start);
        Object value = id;
        for (int i = 0; value != null && i < links.size(); i++) {
            value = follow(reader, binding, links.get(i), value);
            binding = bindings.apply(links.get(i).target());
        }
        if (value != null && !values.isEmpty() && values.get(0).accessor() != binding.model.id.accessor()) {
            value = property(reader, binding, values.get(0).accessor(), value);
        }
        for (int i = 1; i < values.size(); i++) {
            value = value instanceof Map<?, ?> parts ? parts.get(values.get(i).storedName()) : null;
        }
        return value;
    }

    private static @Nullable Object follow(EntityReader reader, Binding binding, LinkProperty link, Object id) {
        LinkEnd end = binding.end(link);
        if (end == null) {
            return null;
        }
        try (IdCursor others = reader.others(end, id)) {
            return others.next();
        }
    }

    private static @Nullable Object property(EntityReader reader, Binding binding, Accessor accessor, Object id) {
        Row row = binding.stored == null ? null : reader.load(binding.stored, id, binding.only(accessor));
        return row == null ? null : binding.get(row, accessor);
    }
}
