package dev.larchdb.engine.eav.internal.evolve;

import dev.larchdb.engine.eav.internal.catalog.DottedPath;
import dev.larchdb.engine.eav.internal.catalog.EntityDraft;
import dev.larchdb.engine.eav.internal.catalog.EntityDraft.IndexState;
import dev.larchdb.engine.eav.internal.catalog.EntityDraft.Slot;
import dev.larchdb.engine.eav.internal.catalog.SchemaDraft;
import dev.larchdb.engine.eav.internal.catalog.SchemaParts;
import dev.larchdb.engine.eav.schema.AttributeType;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.error.SchemaException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Changes a name everywhere in a draft. Keys hold numbers, so no data moves. */
final class SchemaRenames {
    private record Column(EntityDraft entity, IndexDefinition index, List<String> steps) {}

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
                            ? new Slot(slot.number(), retargeted(link, to))
                            : slot);
        }
    }

    private static Link retargeted(Link link, String target) {
        return SchemaParts.with(
                SchemaParts.link(
                        target, link.cardinality(), link.inverse(), link.exclusive(), link.owned(), link.required()),
                SchemaParts.rules(link));
    }

    /** Renames an attribute, or the last step of a path into embedded values. */
    static void attribute(SchemaDraft draft, EntityDraft entity, String from, String to) {
        SchemaMerge.requireName(to, "An attribute of " + entity.name);
        List<String> steps = steps(draft, entity, from);
        String name = steps.get(0);
        EntityDraft declaring = draft.declaring(entity, name);
        EntityDraft holder = declaring == null ? entity : declaring;
        Slot slot = holder.slot(name);
        List<EntityDraft> family = draft.family(holder);
        if (steps.size() > 1) {
            String parent = String.join(".", steps.subList(0, steps.size() - 1)) + ".";
            String last = to.startsWith(parent) ? to.substring(parent.length()) : to;
            if (last.contains(".") || !(slot.type() instanceof ValueType type)) {
                throw new SchemaException(entity.name + "." + from + " cannot be renamed to " + to
                        + ". A field of an embedded value can get another name, but cannot move.");
            }
            Slot renamed = new Slot(slot.number(), field(entity.name, type, steps, 1, last));
            withIndexes(draft, holder, steps, last, () -> holder.attributes.put(name, renamed));
            return;
        }
        if (draft.declaring(holder, to) != null || family.stream().anyMatch(each -> each.attributes.containsKey(to))) {
            throw taken(holder.name + "." + from, to);
        }
        withIndexes(draft, holder, steps, to, () -> holder.attributes.put(to, holder.attributes.remove(from)));
        family.stream().filter(each -> from.equals(each.version)).forEach(each -> each.version = to);
        for (EntityDraft member : draft.entities()) {
            member.attributes.replaceAll((unused, each) -> each.type() instanceof Link link
                            && from.equals(SchemaParts.rules(link).mirrors())
                            && family.contains(draft.entity(link.target()))
                    ? new Slot(
                            each.number(),
                            SchemaParts.with(link, SchemaParts.rules(link).mirroring(to)))
                    : each);
        }
    }

    static void id(SchemaDraft draft, EntityDraft root, String to) {
        withIndexes(
                draft, root, List.of(root.idName), to, () -> draft.family(root).forEach(each -> each.idName = to));
    }

    static void dropIndexesOn(SchemaDraft draft, EntityDraft holder, String attribute) {
        for (EntityDraft entity : draft.family(holder)) {
            entity.indexes.removeIf(index -> index.definition().columns().stream()
                    .anyMatch(
                            column -> steps(draft, entity, column.path()).get(0).equals(attribute)));
        }
    }

    /** Renames the last of some steps, also in indexes, whose paths must then still lead to the same values. */
    private static void withIndexes(
            SchemaDraft draft, EntityDraft holder, List<String> from, String to, Runnable rename) {
        List<Column> all = new ArrayList<>();
        for (EntityDraft entity : draft.family(holder)) {
            entity.indexes.replaceAll(index -> {
                List<IndexDefinition.Column> columns = new ArrayList<>();
                for (IndexDefinition.Column column : index.definition().columns()) {
                    List<String> steps = steps(draft, entity, column.path());
                    if (Collections.indexOfSubList(steps, from) == 0) {
                        steps.set(from.size() - 1, to);
                    }
                    all.add(new Column(entity, index.definition(), steps));
                    columns.add(SchemaParts.column(String.join(".", steps), column.ignoreCase()));
                }
                IndexDefinition renamed =
                        SchemaParts.index(columns, index.definition().unique());
                return new IndexState(index.number(), renamed, index.encoding(), index.built());
            });
        }
        rename.run();
        for (Column column : all) {
            if (!steps(draft, column.entity(), String.join(".", column.steps())).equals(column.steps())) {
                throw new SchemaException(holder.name + "." + String.join(".", from) + " cannot be renamed to " + to
                        + ", because the " + column.index() + " of " + column.entity().name
                        + " would then lead to other values. Choose another name, or drop the index first.");
            }
        }
    }

    private static List<String> steps(SchemaDraft draft, EntityDraft entity, String path) {
        Predicate<String> isAttribute = name -> draft.declaring(entity, name) != null;
        String first = DottedPath.first(path, isAttribute, entity.idName::equals);
        EntityDraft declaring = draft.declaring(entity, first);
        AttributeType type =
                declaring == null ? entity.idType : declaring.slot(first).type();
        List<String> steps = new ArrayList<>(List.of(first));
        for (String rest = DottedPath.after(first, path); rest != null; ) {
            Map<String, ValueType> fields = fieldsIn(type);
            String step = DottedPath.shortest(rest, fields::containsKey);
            steps.add(step);
            type = fields.get(step);
            rest = DottedPath.after(step, rest);
        }
        return steps;
    }

    private static Map<String, ValueType> fieldsIn(@Nullable AttributeType type) {
        if (type instanceof ValueType.ListOf list) {
            return fieldsIn(list.element());
        } else if (type instanceof ValueType.SetOf set) {
            return fieldsIn(set.element());
        } else if (type instanceof ValueType.MapOf map) {
            return fieldsIn(map.value());
        }
        return type instanceof ValueType.Embedded embedded ? embedded.fields() : Map.of();
    }

    private static ValueType field(String entity, ValueType type, List<String> steps, int step, String to) {
        if (type instanceof ValueType.ListOf list) {
            return new ValueType.ListOf(field(entity, list.element(), steps, step, to));
        } else if (type instanceof ValueType.SetOf set) {
            return new ValueType.SetOf(field(entity, set.element(), steps, step, to));
        } else if (type instanceof ValueType.MapOf map) {
            return new ValueType.MapOf(map.key(), field(entity, map.value(), steps, step, to));
        }
        Map<String, ValueType> old = fieldsIn(type);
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
