package dev.larchdb.jpa.internal;

import dev.larchdb.jpa.internal.error.Obstacles;
import dev.larchdb.jpa.internal.model.EntityMappings;
import jakarta.persistence.Cache;
import jakarta.persistence.EntityGraph;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.EntityTransaction;
import jakarta.persistence.PersistenceUnitTransactionType;
import jakarta.persistence.PersistenceUnitUtil;
import jakarta.persistence.Query;
import jakarta.persistence.SchemaManager;
import jakarta.persistence.SynchronizationType;
import jakarta.persistence.TypedQueryReference;
import jakarta.persistence.criteria.CriteriaBuilder;
import jakarta.persistence.metamodel.Metamodel;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The factory of one persistence unit. It does not own its database, and leaves it open. */
public final class LarchEntityManagerFactory implements EntityManagerFactory {
    private final UnitSettings unit;
    private final UnitParts parts;
    private volatile boolean open = true;

    /** Throws an {@code ObstaclesException} with those that are known so far, and all that the classes add. */
    public LarchEntityManagerFactory(UnitSettings unit, Obstacles obstacles) {
        this.unit = unit;
        this.parts = UnitParts.of(unit, obstacles);
    }

    public EntityMappings mappings() {
        return parts.mappings();
    }

    @Override
    public LarchEntityManager createEntityManager() {
        return new LarchEntityManager(this, parts());
    }

    @Override
    public LarchEntityManager createEntityManager(@Nullable Map<?, ?> properties) {
        LarchEntityManager manager = createEntityManager();
        if (properties != null) {
            properties.forEach((name, value) -> manager.setProperty(String.valueOf(name), value));
        }
        return manager;
    }

    @Override
    public EntityManager createEntityManager(SynchronizationType synchronization) {
        throw new IllegalStateException(
                "A synchronization type is for JTA, and this persistence unit is resource-local.");
    }

    @Override
    public EntityManager createEntityManager(SynchronizationType synchronization, Map<?, ?> properties) {
        return createEntityManager(synchronization);
    }

    @Override
    public CriteriaBuilder getCriteriaBuilder() {
        return parts().criteria();
    }

    @Override
    public Metamodel getMetamodel() {
        return parts().metamodel();
    }

    @Override
    public boolean isOpen() {
        return open;
    }

    @Override
    public void close() {
        parts();
        open = false;
    }

    @Override
    public String getName() {
        return unit.name();
    }

    @Override
    public Map<String, Object> getProperties() {
        parts();
        return new HashMap<>(unit.properties());
    }

    @Override
    public Cache getCache() {
        parts();
        return new NoCache();
    }

    @Override
    public PersistenceUnitUtil getPersistenceUnitUtil() {
        return new EntityInspector(parts().mappings());
    }

    @Override
    public PersistenceUnitTransactionType getTransactionType() {
        return PersistenceUnitTransactionType.RESOURCE_LOCAL;
    }

    @Override
    public SchemaManager getSchemaManager() {
        return new StoredSchema(parts().mappings());
    }

    @Override
    public void addNamedQuery(String name, Query query) {
        parts().queries().addNamed(name, query);
    }

    @Override
    public <R> Map<String, TypedQueryReference<R>> getNamedQueries(Class<R> type) {
        return parts().queries().namedQueries(type);
    }

    @Override
    public <T> void addNamedEntityGraph(String name, EntityGraph<T> graph) {
        parts().graphs().add(name, graph);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <E> Map<String, EntityGraph<? extends E>> getNamedEntityGraphs(Class<E> type) {
        Map<String, EntityGraph<? extends E>> found = new TreeMap<>();
        parts().graphs()
                .all(type::isAssignableFrom)
                .forEach(graph -> found.put(graph.getName(), (EntityGraph<? extends E>) graph));
        return found;
    }

    @Override
    public <T> T unwrap(Class<T> type) {
        return Unwrapping.among(type, this, unit.database());
    }

    @Override
    public void runInTransaction(Consumer<EntityManager> work) {
        callInTransaction(manager -> {
            work.accept(manager);
            return true;
        });
    }

    @Override
    public <R> R callInTransaction(Function<EntityManager, R> work) {
        try (EntityManager manager = createEntityManager()) {
            EntityTransaction transaction = manager.getTransaction();
            transaction.begin();
            try {
                R result = work.apply(manager);
                transaction.commit();
                return result;
            } finally {
                if (transaction.isActive()) {
                    transaction.rollback();
                }
            }
        }
    }

    private UnitParts parts() {
        if (!open) {
            throw new IllegalStateException("This EntityManagerFactory has been closed.");
        }
        return parts;
    }
}
