package dev.larchdb.jpa.internal;

import dev.larchdb.jpa.internal.error.StandardExceptions;
import dev.larchdb.jpa.internal.graph.RootGraph;
import dev.larchdb.jpa.internal.query.QueryFactory;
import jakarta.persistence.ConnectionConsumer;
import jakarta.persistence.ConnectionFunction;
import jakarta.persistence.EntityGraph;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.Query;
import jakarta.persistence.StoredProcedureQuery;
import jakarta.persistence.TypedQuery;
import jakarta.persistence.TypedQueryReference;
import jakarta.persistence.criteria.CriteriaBuilder;
import jakarta.persistence.criteria.CriteriaDelete;
import jakarta.persistence.criteria.CriteriaQuery;
import jakarta.persistence.criteria.CriteriaSelect;
import jakarta.persistence.criteria.CriteriaUpdate;
import jakarta.persistence.metamodel.Metamodel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The half of an entity manager that makes queries and graphs. Whatever would need SQL is refused here. */
abstract class QueryMethods implements EntityManager {
    final UnitParts parts;
    final Conversation conversation;

    QueryMethods(UnitParts parts, Conversation conversation) {
        this.parts = parts;
        this.conversation = conversation;
    }

    @Override
    public Query createQuery(String text) {
        return createQuery(text, Object.class);
    }

    @Override
    public <T> TypedQuery<T> createQuery(String text, Class<T> type) {
        return create(queries -> queries.ofText(conversation, text, type));
    }

    @Override
    public <T> TypedQuery<T> createQuery(CriteriaQuery<T> criteria) {
        return create(queries -> queries.ofCriteria(conversation, criteria));
    }

    @Override
    public <T> TypedQuery<T> createQuery(CriteriaSelect<T> criteria) {
        return create(queries -> queries.ofCriteria(conversation, criteria));
    }

    @Override
    public Query createQuery(CriteriaUpdate<?> criteria) {
        return create(queries -> queries.ofCriteria(conversation, criteria));
    }

    @Override
    public Query createQuery(CriteriaDelete<?> criteria) {
        return create(queries -> queries.ofCriteria(conversation, criteria));
    }

    @Override
    public <T> TypedQuery<T> createQuery(TypedQueryReference<T> reference) {
        return create(queries -> queries.ofReference(conversation, reference));
    }

    @Override
    public Query createNamedQuery(String name) {
        return createNamedQuery(name, Object.class);
    }

    @Override
    public <T> TypedQuery<T> createNamedQuery(String name, Class<T> type) {
        return create(queries -> queries.ofName(conversation, name, type));
    }

    @Override
    public Query createNativeQuery(String sql) {
        throw noSql("the native query \"" + sql + "\". Write it in JPQL.");
    }

    @Override
    public <T> Query createNativeQuery(String sql, Class<T> type) {
        return createNativeQuery(sql);
    }

    @Override
    public Query createNativeQuery(String sql, String resultSetMapping) {
        return createNativeQuery(sql);
    }

    @Override
    public StoredProcedureQuery createStoredProcedureQuery(String name) {
        throw noSql("the stored procedure " + name + ". Write it as a Java method.");
    }

    @Override
    public StoredProcedureQuery createNamedStoredProcedureQuery(String name) {
        return createStoredProcedureQuery(name);
    }

    @Override
    public StoredProcedureQuery createStoredProcedureQuery(String name, Class<?>... types) {
        return createStoredProcedureQuery(name);
    }

    @Override
    public StoredProcedureQuery createStoredProcedureQuery(String name, String... resultSetMappings) {
        return createStoredProcedureQuery(name);
    }

    @Override
    public <C> void runWithConnection(ConnectionConsumer<C> action) {
        throw noSql("work on a JDBC connection. Use the EntityManager for it.");
    }

    @Override
    public <C, T> T callWithConnection(ConnectionFunction<C, T> function) {
        throw noSql("work on a JDBC connection. Use the EntityManager for it.");
    }

    @Override
    public CriteriaBuilder getCriteriaBuilder() {
        conversation.requireOpen();
        return parts.criteria();
    }

    @Override
    public Metamodel getMetamodel() {
        conversation.requireOpen();
        return parts.metamodel();
    }

    @Override
    public <T> EntityGraph<T> createEntityGraph(Class<T> type) {
        return new RootGraph<>(null, type, getMetamodel());
    }

    @Override
    public @Nullable EntityGraph<?> createEntityGraph(String name) {
        conversation.requireOpen();
        return parts.graphs().find(name);
    }

    @Override
    public EntityGraph<?> getEntityGraph(String name) {
        conversation.requireOpen();
        return conversation.getEntityGraph(name);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <T> List<EntityGraph<? super T>> getEntityGraphs(Class<T> type) {
        getMetamodel().entity(type);
        List<EntityGraph<? super T>> found = new ArrayList<>();
        parts.graphs()
                .all(entity -> entity.isAssignableFrom(type))
                .forEach(graph -> found.add((EntityGraph<? super T>) graph));
        return found;
    }

    /** A query that cannot be made leaves the transaction as it is: Spring Data tries names that may not exist. */
    private <T> TypedQuery<T> create(Function<QueryFactory, TypedQuery<T>> maker) {
        conversation.requireOpen();
        try {
            return maker.apply(parts.queries());
        } catch (RuntimeException e) {
            throw StandardExceptions.of(e);
        }
    }

    private RuntimeException noSql(String what) {
        conversation.requireOpen();
        return conversation.failure(new PersistenceException("Larch has no SQL, so it cannot run " + what));
    }
}
