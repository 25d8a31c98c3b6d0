package dev.larchdb.engine.eav.internal.evolve;

import dev.larchdb.engine.eav.internal.catalog.EntityDraft;
import dev.larchdb.engine.eav.internal.catalog.EntityDraft.IndexState;
import dev.larchdb.engine.eav.internal.catalog.EntityDraft.Slot;
import dev.larchdb.engine.eav.internal.catalog.SchemaDraft;
import dev.larchdb.engine.eav.internal.catalog.SchemaParts;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.error.SchemaException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Changes a name everywhere in a draft. Keys hold numbers, so no data moves. */
final class SchemaRenames {
    private SchemaRenames() {}

    static void entity(SchemaDraft draft, String from, String to) {
        EntityDraft renamed = draft.entity(from);
        SchemaMerge.requireName(to, "An entity type");
        if (draft.find(to) != null) {
            throw taken(from, to);
        }
        renamed.name = to;
        for (EntityDraft entity : draft.entities()) {
            if (from.equals(entity.parent)) {
                entity.parent = to;
            }
            entity.attributes.replaceAll((name, slot) ->
                    slot.type() instanceof Link link && link.target().equals(from)
                            ? new Slot(
                                    slot.number(),
                                    SchemaParts.link(
                                            to,
                                            link.cardinality(),
                                            link.inverse(),
                                            link.exclusive(),
                                            link.owned(),
                                            link.required()))
                            : slot);
        }
    }

    /** Renames an attribute, or the last step of a path into embedded values. */
    static void attribute(SchemaDraft draft, EntityDraft entity, String from, String to) {
        SchemaMerge.requireName(to, "An attribute of " + entity.name);
        boolean field = draft.declaring(entity, from) == null && from.contains(".");
        String name = field ? from.substring(0, from.indexOf('.')) : from;
        EntityDraft declaring = draft.declaring(entity, name);
        EntityDraft holder = declaring == null ? entity : declaring;
        Slot slot = holder.slot(name);
        List<EntityDraft> family = draft.family(holder);
        if (field) {
            String parent = from.substring(0, from.lastIndexOf('.') + 1);
            String last = to.startsWith(parent) ? to.substring(parent.length()) : to;
            if (last.contains(".") || !(slot.type() instanceof ValueType type)) {
                throw new SchemaException(entity.name + "." + from + " cannot be renamed to " + to
                        + ". A field of an embedded value can get another name, but cannot move.");
            }
            List<String> steps = List.of(from.split("\\.", -1));
            holder.attributes.put(name, new Slot(slot.number(), field(entity.name, type, steps, 1, last)));
            renamePaths(family, from, parent + last);
            return;
        }
        if (draft.declaring(holder, to) != null || family.stream().anyMatch(each -> each.attributes.containsKey(to))) {
            throw taken(holder.name + "." + from, to);
        }
        holder.attributes.remove(from);
        holder.attributes.put(to, slot);
        family.stream().filter(each -> from.equals(each.version)).forEach(each -> each.version = to);
        renamePaths(family, from, to);
    }

    static void renamePaths(List<EntityDraft> family, String from, String to) {
        for (EntityDraft entity : family) {
            entity.indexes.replaceAll(index -> {
                List<IndexDefinition.Column> columns = index.definition().columns().stream()
                        .map(column -> startsWith(entity, column.path(), from)
                                ? SchemaParts.column(to + column.path().substring(from.length()), column.ignoreCase())
                                : column)
                        .toList();
                IndexDefinition renamed =
                        SchemaParts.index(columns, index.definition().unique());
                return new IndexState(index.number(), renamed, index.encoding(), index.built());
            });
        }
    }

    static void dropIndexesOn(List<EntityDraft> family, String attribute) {
        for (EntityDraft entity : family) {
            entity.indexes.removeIf(index -> index.definition().columns().stream()
                    .anyMatch(column -> startsWith(entity, column.path(), attribute)));
        }
    }

    private static boolean startsWith(EntityDraft entity, String path, String start) {
        return path.equals(start) || (path.startsWith(start + ".") && !entity.attributes.containsKey(path));
    }

    private static ValueType field(String entity, ValueType type, List<String> steps, int step, String to) {
        if (type instanceof ValueType.ListOf list) {
            return new ValueType.ListOf(field(entity, list.element(), steps, step, to));
        } else if (type instanceof ValueType.SetOf set) {
            return new ValueType.SetOf(field(entity, set.element(), steps, step, to));
        } else if (type instanceof ValueType.MapOf map) {
            return new ValueType.MapOf(map.key(), field(entity, map.value(), steps, step, to));
        }
        Map<String, ValueType> old = type instanceof ValueType.Embedded embedded ? embedded.fields() : Map.of();
        String path = entity + "." + String.join(".", steps.subList(0, step));
        boolean last = step == steps.size() - 1;
        if (!old.containsKey(steps.get(step))) {
            throw EntityDraft.noSuchAttribute(path, steps.get(step), old.keySet());
        } else if (last && old.containsKey(to)) {
            throw taken(path + "." + steps.get(step), to);
        }
        Map<String, ValueType> fields = new LinkedHashMap<>();
        old.forEach((name, each) -> {
            boolean hit = name.equals(steps.get(step));
            fields.put(hit && last ? to : name, hit && !last ? field(entity, each, steps, step + 1, to) : each);
        });
        return new ValueType.Embedded(fields);
    }

    private static SchemaException taken(String from, String to) {
        return new SchemaException(
                from + " cannot be renamed to " + to + ", which exists already. Drop or rename that first.");
    }
}
