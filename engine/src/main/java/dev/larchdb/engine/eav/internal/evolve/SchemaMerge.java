package dev.larchdb.engine.eav.internal.evolve;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.EntityDraft;
import dev.larchdb.engine.eav.internal.catalog.EntityDraft.IndexState;
import dev.larchdb.engine.eav.internal.catalog.EntityDraft.Slot;
import dev.larchdb.engine.eav.internal.catalog.SchemaDraft;
import dev.larchdb.engine.eav.internal.catalog.SchemaParts;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.schema.AttributeType;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Adds definitions to a draft of the stored schema. What they do not mention stays, so that programs with different
 * versions of a model can share a database. It writes nothing.
 */
final class SchemaMerge {
    /** An attribute whose stored data must be converted or checked before its new type holds. */
    record Retyped(String entity, String attribute, AttributeType from) {}

    private final SchemaDraft draft;
    private final Catalog stored;
    private final Keys keys;
    private final boolean dropUndeclared;
    private final List<Retyped> retyped = new ArrayList<>();

    SchemaMerge(SchemaDraft draft, Keys keys, boolean dropUndeclared) {
        this.draft = draft;
        this.stored = Catalog.of(keys);
        this.keys = keys;
        this.dropUndeclared = dropUndeclared;
    }

    List<Retyped> add(Collection<EntityDefinition> definitions) {
        List<EntityDefinition> ordered = parentsFirst(definitions);
        ordered.forEach(this::addType);
        for (EntityDefinition definition : ordered) {
            EntityDraft entity = draft.entity(definition.name());
            definition.attributes().forEach((name, type) -> addAttribute(entity, name, type));
            if (definition.version() != null || dropUndeclared) {
                entity.version = definition.version();
            }
        }
        ordered.forEach(definition -> addIndexes(draft.entity(definition.name()), definition.indexes()));
        return retyped;
    }

    private List<EntityDefinition> parentsFirst(Collection<EntityDefinition> definitions) {
        Map<String, EntityDefinition> waiting = new LinkedHashMap<>();
        for (EntityDefinition definition : definitions) {
            requireName(definition.name(), "An entity type");
            EntityDefinition other = waiting.put(definition.name(), definition);
            if (other != null && !other.equals(definition)) {
                throw new SchemaException("Two entity types are named " + definition.name() + ". Rename one.");
            }
        }
        List<EntityDefinition> ordered = new ArrayList<>();
        while (!waiting.isEmpty()) {
            List<EntityDefinition> ready = waiting.values().stream()
                    .filter(definition -> !waiting.containsKey(definition.parent()))
                    .toList();
            if (ready.isEmpty()) {
                throw new SchemaException("The parents of " + waiting.keySet() + " form a cycle.");
            }
            ready.forEach(definition -> waiting.remove(definition.name()));
            ordered.addAll(ready);
        }
        return ordered;
    }

    private void addType(EntityDefinition definition) {
        String name = definition.name();
        String parent = definition.parent();
        EntityDraft entity = draft.find(name);
        if (entity == null) {
            if (parent != null && draft.find(parent) == null) {
                throw new SchemaException(
                        name + " has the parent " + parent + ", which is not defined. Define both together.");
            }
            entity = new EntityDraft(draft.nextNumber++, name, parent, definition.idName(), definition.idType());
            draft.entities().add(entity);
        } else if (!Objects.equals(entity.parent, parent)) {
            throw new SchemaException(name + " is stored with " + parentText(entity.parent) + " and cannot get "
                    + parentText(parent) + ". Define it under another name, and copy its entities in a migration.");
        }
        if (parent == null) {
            requireName(definition.idName(), "The id of " + name);
            ValueType idType = mergeId(entity, definition.idType());
            if (!entity.idName.equals(definition.idName())) {
                SchemaRenames.id(draft, entity, definition.idName());
            }
            for (EntityDraft member : draft.family(entity)) {
                member.idType = idType;
            }
        } else {
            entity.idName = draft.root(entity).idName;
            entity.idType = draft.root(entity).idType;
        }
    }

    private ValueType mergeId(EntityDraft entity, ValueType declared) {
        if (declared instanceof ValueType.SetOf || declared instanceof ValueType.MapOf) {
            throw new SchemaException("The id of " + entity.name + " cannot be " + describe(declared)
                    + ", which has no order. Use a list or an embedded type.");
        }
        ValueType merged = new TypeMerge().merge(entity.idName, entity.idType, declared);
        if (merged != null && TypeMerge.keepsBytes(entity.idType, declared)) {
            return merged;
        } else if (isEmpty(entity)) {
            return declared;
        }
        String change = entity.idType instanceof ValueType.Embedded && declared instanceof ValueType.Embedded
                ? " cannot gain, lose or change parts"
                : " is stored as " + describe(entity.idType) + " and cannot become " + describe(declared);
        throw new SchemaException("The id of " + entity.name + change
                + ". Define the type under another name, and copy its entities in a migration.");
    }

    private void addAttribute(EntityDraft entity, String name, AttributeType declared) {
        requireName(name, "An attribute of " + entity.name);
        EntityDraft holder = draft.declaring(entity, name);
        if (holder == null) {
            holder = entity;
            if (!pullUp(entity, name)) {
                entity.attributes.put(name, new Slot(draft.root(entity).nextSlot++, declared));
                return;
            }
        }
        Slot slot = holder.slot(name);
        TypeMerge values = new TypeMerge();
        AttributeType merged = slot.type().equals(declared) ? declared : null;
        if (slot.type() instanceof ValueType from && declared instanceof ValueType to) {
            merged = values.merge(holder.name + "." + name, from, to);
        } else if (slot.type() instanceof Link from && declared instanceof Link to && fits(from, to)) {
            merged = mergeLink(from, to);
        }
        if (merged != null) {
            holder.attributes.put(name, new Slot(slot.number(), merged));
            if (values.dependsOnValues() || (merged instanceof Link && !merged.equals(slot.type()))) {
                retyped.add(new Retyped(holder.name, name, slot.type()));
            }
        } else if (holder == entity && isEmpty(holder)) {
            SchemaRenames.dropIndexesOn(draft, holder, name);
            holder.attributes.put(name, new Slot(draft.root(holder).nextSlot++, declared));
        } else {
            String obstacle = values.obstacle().isEmpty()
                    ? holder.name + "." + name + " is stored as " + describe(slot.type()) + " and cannot become "
                            + describe(declared)
                    : values.obstacle();
            throw new SchemaException(obstacle
                    + ". Give the new attribute another name, or rename or drop the stored one in a migration.");
        }
        if (slot.type() instanceof Link from && merged instanceof Link to && from.cardinality() != to.cardinality()) {
            SchemaRenames.dropIndexesOn(draft, holder, name);
        }
    }

    /** Moves an attribute up from the one subtype that has it, and tells whether there was one. */
    private boolean pullUp(EntityDraft entity, String name) {
        List<EntityDraft> holders = draft.family(entity).stream()
                .filter(each -> each.attributes.containsKey(name))
                .toList();
        if (holders.size() > 1) {
            throw new SchemaException(
                    entity.name + "." + name + " is stored separately for " + holders.get(0).name + " and "
                            + holders.get(1).name + ". Rename those attributes and copy their values in a migration.");
        }
        for (EntityDraft holder : holders) {
            entity.attributes.put(name, holder.slot(name));
            holder.attributes.remove(name);
        }
        return !holders.isEmpty();
    }

    private boolean fits(Link from, Link to) {
        boolean narrowed = from.cardinality() != Link.Cardinality.ONE && to.cardinality() == Link.Cardinality.ONE;
        return !narrowed && (isA(from.target(), to.target()) || isA(to.target(), from.target()));
    }

    private Link mergeLink(Link from, Link to) {
        Link merged = SchemaParts.link(
                isA(from.target(), to.target()) ? to.target() : from.target(),
                to.cardinality(),
                to.inverse() != null || dropUndeclared ? to.inverse() : from.inverse(),
                to.exclusive() || (from.exclusive() && !dropUndeclared),
                to.owned(),
                to.required());
        return SchemaParts.with(merged, SchemaParts.rules(to));
    }

    private void addIndexes(EntityDraft entity, List<IndexDefinition> declared) {
        if (dropUndeclared) {
            entity.indexes.removeIf(index -> !declared.contains(index.definition()));
        }
        Set<IndexDefinition> known = new HashSet<>();
        draft.lineage(entity).forEach(each -> each.indexes.forEach(index -> known.add(index.definition())));
        for (IndexDefinition index : declared) {
            if (known.add(index)) {
                entity.indexes.add(new IndexState(draft.nextNumber++, index, "", false));
            }
        }
    }

    private boolean isA(String type, String other) {
        EntityDraft entity = draft.find(type);
        return entity != null && draft.lineage(entity).stream().anyMatch(each -> each.name.equals(other));
    }

    private boolean isEmpty(EntityDraft entity) {
        StoredType known = stored.find(entity.name);
        return known == null || Ranges.staysEmpty(keys, known.extentPrefix());
    }

    private static String describe(AttributeType type) {
        if (type instanceof Link link) {
            return (link.cardinality() == Link.Cardinality.ONE ? "a to-one" : "a to-many") + " link to "
                    + link.target();
        }
        return type instanceof ValueType value ? TypeMerge.describe(value) : "a large object (" + type + ")";
    }

    private static String parentText(@Nullable String parent) {
        return parent == null ? "no parent" : "the parent " + parent;
    }

    static void requireName(String name, String what) {
        if (name.isEmpty()) {
            throw new SchemaException(what + " has an empty name. Give it one.");
        }
    }
}
