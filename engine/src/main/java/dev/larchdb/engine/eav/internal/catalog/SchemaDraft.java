package dev.larchdb.engine.eav.internal.catalog;

import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.error.SchemaException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stored schema, open to change. A {@link Catalog} is made from it. */
public final class SchemaDraft {
    private final List<EntityDraft> entities = new ArrayList<>();

    /** The next number for an entity type or an index. None is used twice. */
    public int nextNumber = 1;

    /** Returns the entity types, each after its parent. */
    public List<EntityDraft> entities() {
        return entities;
    }

    public @Nullable EntityDraft find(@Nullable String name) {
        for (EntityDraft entity : entities) {
            if (entity.name.equals(name)) {
                return entity;
            }
        }
        return null;
    }

    public EntityDraft entity(String name) {
        EntityDraft entity = find(name);
        if (entity == null) {
            throw noSuchEntity(name, entities.stream().map(each -> each.name).toList());
        }
        return entity;
    }

    /** Returns a type and then its ancestors. */
    public List<EntityDraft> lineage(EntityDraft entity) {
        List<EntityDraft> lineage = new ArrayList<>();
        for (EntityDraft each = entity; each != null; each = find(each.parent)) {
            lineage.add(each);
        }
        return lineage;
    }

    public EntityDraft root(EntityDraft entity) {
        List<EntityDraft> lineage = lineage(entity);
        return lineage.get(lineage.size() - 1);
    }

    /** Returns a type and then its descendants. */
    public List<EntityDraft> family(EntityDraft entity) {
        return entities.stream().filter(each -> lineage(each).contains(entity)).toList();
    }

    /** Returns the type or the ancestor that declares an attribute. */
    public @Nullable EntityDraft declaring(EntityDraft entity, String attribute) {
        return lineage(entity).stream()
                .filter(each -> each.attributes.containsKey(attribute))
                .findFirst()
                .orElse(null);
    }

    static SchemaException noSuchEntity(String name, Collection<String> known) {
        return new SchemaException("There is no entity type " + Display.value(name) + ". The schema has "
                + (known.isEmpty() ? "none" : Display.value(known)) + ".");
    }
}
