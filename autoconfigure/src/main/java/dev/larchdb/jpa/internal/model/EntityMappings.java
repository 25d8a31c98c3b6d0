package dev.larchdb.jpa.internal.model;

import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.jpa.internal.error.Obstacles;
import dev.larchdb.jpa.internal.layout.EntityLayout;
import jakarta.persistence.Entity;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The entities of a persistence unit on one database. */
public final class EntityMappings {
    private final EntitySessions sessions;
    private final Map<Class<?>, EntityMapping> byClass = new HashMap<>();
    private final List<EntityMapping> all = new ArrayList<>();
    private final List<EntityMapping> roots = new ArrayList<>();
    private final EntityMapping[] byModel;
    private final Reach reach;
    private final boolean eagerCollections;

    /**
     * Reads some classes, and leaves the stored schema as it is.
     *
     * @param instances gives the one instance of a listener's or a converter's class
     * @param generatedSchema whether columns have the limits that a generated schema gives them by default
     * @throws ObstaclesException with those that the list had before, and all that the classes add
     */
    public EntityMappings(
            LarchDatabase database,
            Collection<Class<?>> classes,
            List<Class<?>> defaultListeners,
            Function<Class<?>, Object> instances,
            boolean generatedSchema,
            Obstacles obstacles) {
        JpaReader reader = new JpaReader(classes, defaultListeners, instances, generatedSchema, obstacles);
        obstacles.throwIfAny();
        this.sessions = new EntitySessions(database, reader);
        reader.entities
                .keySet()
                .forEach(type -> obstacles.attempt(() -> sessions.schema().modelAsItIs(type)));
        obstacles.throwIfAny();
        reader.entities.forEach((type, read) -> {
            EntityLayout parent = read.layout().parent;
            EntityMapping mapping = new EntityMapping(
                    sessions.schema().modelAsItIs(type),
                    read.layout(),
                    read.slots(),
                    read.generator(),
                    read.callbacks(),
                    parent == null ? roots.size() : Objects.requireNonNull(byClass.get(parent.type())).hierarchy);
            byClass.put(type, mapping);
            all.add(mapping);
            if (parent == null) {
                roots.add(mapping);
            }
        });
        this.byModel = all.stream()
                .sorted(Comparator.comparingInt(each -> each.model.number))
                .toArray(EntityMapping[]::new);
        this.reach = new Reach(all, roots.size(), type -> Objects.requireNonNull(byClass.get(type)).hierarchy);
        this.eagerCollections = all.stream()
                .flatMap(each -> each.toMany.stream())
                .anyMatch(slot -> slot.site().relation().eager());
    }

    public Reach reach() {
        return reach;
    }

    public boolean hasEagerCollections() {
        return eagerCollections;
    }

    public EntityMapping of(EntityModel<?> model) {
        return byModel[model.number];
    }

    public EntitySessions sessions() {
        return sessions;
    }

    /** Returns all entities, each parent before its children. */
    public List<EntityMapping> all() {
        return all;
    }

    /** Returns the top of each hierarchy, by its number. */
    public List<EntityMapping> roots() {
        return roots;
    }

    /** Deletes all entities of the unit. If that fails, the caller must give up the transaction or return to a savepoint. */
    public void deleteAll(Transaction transaction) {
        EntitySession session = sessions.open(transaction);
        session.writer()
                .batchUndoneByCaller(() -> roots.forEach(root ->
                        session.writer().deleteAll(session.binding(root.model).required())));
    }

    /** Returns the mapping of an entity class, or of the nearest one above a class that is none, or null. */
    public @Nullable EntityMapping find(Class<?> type) {
        EntityMapping mapping = byClass.get(type);
        boolean mayInherit = mapping == null && type.getSuperclass() != null && !type.isAnnotationPresent(Entity.class);
        return mayInherit ? find(type.getSuperclass()) : mapping;
    }

    public EntityMapping of(Class<?> type) {
        EntityMapping mapping = find(type);
        if (mapping == null) {
            throw new IllegalArgumentException(type.getName()
                    + " is no entity of this persistence unit. Mark it @Entity, and" + " let the entity scan find it.");
        }
        return mapping;
    }

    public EntityMapping ofObject(@Nullable Object entity) {
        if (entity == null) {
            throw new IllegalArgumentException("An entity must not be null.");
        }
        return of(entity.getClass());
    }
}
