package dev.larchdb.jpa.internal;

import dev.larchdb.jpa.internal.context.ManagedEntity;
import dev.larchdb.jpa.internal.graph.RootGraph;
import dev.larchdb.jpa.internal.model.EntityMapping;
import jakarta.persistence.CacheRetrieveMode;
import jakarta.persistence.CacheStoreMode;
import jakarta.persistence.EntityGraph;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.EntityNotFoundException;
import jakarta.persistence.EntityTransaction;
import jakarta.persistence.FindOption;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.LockModeType;
import jakarta.persistence.LockOption;
import jakarta.persistence.RefreshOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Checks each call's arguments, and hands it to the operations on its persistence context. */
public final class LarchEntityManager extends QueryMethods {
    private final EntityManagerFactory factory;
    private final Map<String, Object> properties = new HashMap<>(0);
    private @Nullable EntityTransaction transaction;

    LarchEntityManager(EntityManagerFactory factory, UnitParts parts) {
        super(parts, new Conversation(parts, factory::isOpen));
        this.factory = factory;
    }

    /** Returns the part that a transaction manager drives. */
    public Conversation conversation() {
        return conversation;
    }

    @Override
    public void persist(Object entity) {
        conversation.run(() -> conversation.operations.persist(checked(entity)));
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> T merge(T entity) {
        return (T) conversation.call(() -> conversation.operations.merge(checked(entity)));
    }

    @Override
    public void remove(Object entity) {
        conversation.run(() -> conversation.operations.remove(checked(entity)));
    }

    @Override
    public <T> @Nullable T find(Class<T> type, Object id) {
        return find(type, id, CallOptions.NONE);
    }

    @Override
    public <T> @Nullable T find(Class<T> type, Object id, @Nullable Map<String, Object> hints) {
        return find(type, id, LockModeType.NONE, hints);
    }

    @Override
    public <T> @Nullable T find(Class<T> type, Object id, LockModeType mode) {
        return find(type, id, mode, null);
    }

    @Override
    public <T> @Nullable T find(Class<T> type, Object id, LockModeType mode, @Nullable Map<String, Object> hints) {
        return find(type, id, CallOptions.of(mode, withDefaults(hints)));
    }

    @Override
    public <T> @Nullable T find(Class<T> type, Object id, FindOption... options) {
        return find(type, id, CallOptions.of(LockModeType.NONE, options));
    }

    @Override
    public <T> @Nullable T find(EntityGraph<T> graph, Object id, FindOption... options) {
        return find(
                RootGraph.of(graph).entityClass(),
                id,
                CallOptions.of(LockModeType.NONE, options).loading(graph));
    }

    /** There are no proxies, so this loads the entity, and fails at once if there is none. */
    @Override
    public <T> T getReference(Class<T> type, Object id) {
        conversation.requireOpen();
        EntityMapping mapping = parts.mappings().of(type);
        Object storedId = storedId(mapping, id);
        return conversation.call(() -> {
            Object found = storedId == null ? null : conversation.context.find(mapping, storedId);
            if (found == null) {
                throw new EntityNotFoundException(mapping.describe(id) + " does not exist.");
            }
            return type.cast(found);
        });
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> T getReference(T entity) {
        EntityMapping mapping = parts.mappings().ofObject(entity);
        return (T) getReference(mapping.type(), Objects.requireNonNullElseGet(mapping.id.javaId(entity), () -> {
            throw new IllegalArgumentException(
                    "This " + mapping.type().getSimpleName() + " has no id. Persist it first.");
        }));
    }

    @Override
    public void flush() {
        conversation.run(conversation.operations::flush);
    }

    @Override
    public void setFlushMode(FlushModeType mode) {
        conversation.requireOpen();
        conversation.flushMode = mode;
    }

    @Override
    public FlushModeType getFlushMode() {
        conversation.requireOpen();
        return conversation.flushMode;
    }

    @Override
    public void lock(Object entity, LockModeType mode) {
        lock(entity, CallOptions.of(mode, properties));
    }

    @Override
    public void lock(Object entity, LockModeType mode, Map<String, Object> hints) {
        lock(entity, CallOptions.of(mode, withDefaults(hints)));
    }

    @Override
    public void lock(Object entity, LockModeType mode, LockOption... options) {
        lock(entity, CallOptions.of(mode, options));
    }

    @Override
    public void refresh(Object entity) {
        refresh(entity, CallOptions.NONE);
    }

    @Override
    public void refresh(Object entity, Map<String, Object> hints) {
        refresh(entity, LockModeType.NONE, hints);
    }

    @Override
    public void refresh(Object entity, LockModeType mode) {
        refresh(entity, CallOptions.of(mode, properties));
    }

    @Override
    public void refresh(Object entity, LockModeType mode, Map<String, Object> hints) {
        refresh(entity, CallOptions.of(mode, withDefaults(hints)));
    }

    @Override
    public void refresh(Object entity, RefreshOption... options) {
        refresh(entity, CallOptions.of(LockModeType.NONE, options));
    }

    @Override
    public void clear() {
        conversation.run(conversation.context::clear);
    }

    @Override
    public void detach(Object entity) {
        conversation.run(() -> conversation.operations.detach(checked(entity)));
    }

    @Override
    public boolean contains(Object entity) {
        conversation.requireOpen();
        ManagedEntity entry = entity == null ? null : conversation.context.entities.of(checked(entity));
        return entry != null && !entry.removed;
    }

    @Override
    public LockModeType getLockMode(Object entity) {
        conversation.requireOpen();
        conversation.requireTransaction("Asking for a lock mode");
        return managed(entity).lockMode;
    }

    @Override
    public void setCacheRetrieveMode(CacheRetrieveMode mode) {
        setProperty("jakarta.persistence.cache.retrieveMode", mode);
    }

    @Override
    public void setCacheStoreMode(CacheStoreMode mode) {
        setProperty("jakarta.persistence.cache.storeMode", mode);
    }

    @Override
    public CacheRetrieveMode getCacheRetrieveMode() {
        return properties.get("jakarta.persistence.cache.retrieveMode") instanceof CacheRetrieveMode mode
                ? mode
                : CacheRetrieveMode.USE;
    }

    @Override
    public CacheStoreMode getCacheStoreMode() {
        return properties.get("jakarta.persistence.cache.storeMode") instanceof CacheStoreMode mode
                ? mode
                : CacheStoreMode.USE;
    }

    @Override
    public void setProperty(String name, Object value) {
        conversation.requireOpen();
        properties.put(name, value);
    }

    @Override
    public Map<String, Object> getProperties() {
        return new HashMap<>(properties);
    }

    @Override
    public void joinTransaction() {
        conversation.requireOpen();
        conversation.requireTransaction("Joining");
    }

    @Override
    public boolean isJoinedToTransaction() {
        conversation.requireOpen();
        return conversation.transaction() != null;
    }

    @Override
    public <T> T unwrap(Class<T> type) {
        conversation.requireOpen();
        return Unwrapping.among(type, this, parts.database());
    }

    @Override
    public Object getDelegate() {
        conversation.requireOpen();
        return this;
    }

    @Override
    public void close() {
        conversation.close();
    }

    @Override
    public boolean isOpen() {
        return conversation.isOpen();
    }

    @Override
    public EntityTransaction getTransaction() {
        if (transaction == null) {
            transaction = new LocalTransaction(conversation, parts.database());
        }
        return transaction;
    }

    @Override
    public EntityManagerFactory getEntityManagerFactory() {
        conversation.requireOpen();
        return factory;
    }

    private <T> @Nullable T find(Class<T> type, Object id, CallOptions options) {
        conversation.requireOpen();
        EntityMapping mapping = parts.mappings().of(type);
        Object storedId = storedId(mapping, id);
        return conversation.<@Nullable T>call(() -> {
            Object found = storedId == null
                    ? null
                    : conversation.operations.find(mapping, storedId, options.mode(), options.timeout());
            Object graph = options.graph();
            if (found != null && graph != null) {
                conversation.fetch(
                        found,
                        graph instanceof EntityGraph<?> given ? given : conversation.getEntityGraph(graph.toString()));
            }
            return type.cast(found);
        });
    }

    private void lock(Object entity, CallOptions options) {
        conversation.run(() -> conversation.operations.lock(managed(entity), options.mode(), options.timeout()));
    }

    private void refresh(Object entity, CallOptions options) {
        conversation.run(() -> conversation.operations.refresh(managed(entity), options.mode(), options.timeout()));
    }

    private @Nullable Map<String, Object> withDefaults(@Nullable Map<String, Object> hints) {
        if (properties.isEmpty()) {
            return hints;
        }
        Map<String, Object> all = new HashMap<>(properties);
        all.putAll(hints == null ? Map.of() : hints);
        return all;
    }

    private Object checked(Object entity) {
        parts.mappings().ofObject(entity);
        return entity;
    }

    private ManagedEntity managed(Object entity) {
        ManagedEntity entry = conversation.context.entities.of(checked(entity));
        if (entry == null || entry.removed) {
            throw new IllegalArgumentException("This " + entity.getClass().getSimpleName()
                    + " is not managed by this EntityManager. Find or merge it, and go on with the result.");
        }
        return entry;
    }

    /** Returns null for a composite id with a null part, which no entity has. */
    private static @Nullable Object storedId(EntityMapping mapping, @Nullable Object id) {
        Class<?> type = mapping.id.mapper.javaType();
        if (id == null) {
            throw new IllegalArgumentException("The id of a " + mapping.type().getSimpleName() + " must not be null.");
        }
        return type.isInstance(id) ? mapping.id.stored(id) : mapping.model.storedId(id);
    }
}
