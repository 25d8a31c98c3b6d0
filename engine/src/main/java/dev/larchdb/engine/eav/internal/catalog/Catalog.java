package dev.larchdb.engine.eav.internal.catalog;

import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.Keys;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One state of the stored schema, resolved into handles. It and they are immutable and shared between threads. */
public final class Catalog {
    private final Map<String, StoredType> byName = new LinkedHashMap<>();
    private final Map<Long, StoredType> byNumber = new HashMap<>();
    private final List<StoredType> entities;

    /** Resolves a draft, and refuses one that cannot work. */
    public Catalog(SchemaDraft draft) {
        for (EntityDraft entity : draft.entities()) {
            StoredType stored = new StoredType(this, entity, entity.parent == null ? null : entity(entity.parent));
            byName.put(stored.name(), stored);
            byNumber.put((long) stored.number(), stored);
        }
        entities = List.copyOf(byName.values());
        draft.entities().forEach(entity -> entity(entity.name).resolveAttributes(entity));
        draft.entities().forEach(entity -> entity(entity.name).resolveIndexes(entity));
        entities.forEach(StoredType::resolveIncoming);
        for (StoredType type : entities) {
            type.links().stream().filter(link -> link.owner() == type).forEach(StoredLink::resolveMirror);
        }
    }

    public static Catalog of(Keys keys) {
        return keys.schema(stored -> new Catalog(SchemaFormat.read(stored)));
    }

    public @Nullable StoredType find(String name) {
        return byName.get(name);
    }

    /** Finds a type by its number, which outlasts a change of its name. */
    public @Nullable StoredType find(long number) {
        return byNumber.get(number);
    }

    public StoredType entity(String name) {
        StoredType entity = byName.get(name);
        if (entity == null) {
            throw SchemaDraft.noSuchEntity(name, byName.keySet());
        }
        return entity;
    }

    /** Returns all entity types, each after its parent. */
    public List<StoredType> entities() {
        return entities;
    }

    public List<StoredIndex> indexes() {
        return entities.stream().flatMap(entity -> entity.ownIndexes().stream()).toList();
    }

    public StoredType entity(long number) {
        StoredType entity = byNumber.get(number);
        if (entity == null) {
            throw new SchemaException("An entity has the type number " + number
                    + ", which the schema lacks. Verify the database, and restore it from a backup.");
        }
        return entity;
    }
}
