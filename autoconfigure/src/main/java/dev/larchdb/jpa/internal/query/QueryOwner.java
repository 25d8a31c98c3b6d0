package dev.larchdb.jpa.internal.query;

import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import jakarta.persistence.EntityGraph;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.LockModeType;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The entity manager that has made a query, as far as the query needs it. */
public interface QueryOwner {
    void requireOpen();

    FlushModeType getFlushMode();

    EntityGraph<?> getEntityGraph(String name);

    /** Within a transaction, writes the changes to managed entities if any may be of these hierarchies. */
    void flushBefore(List<EntityModel<?>> hierarchies);

    PersistenceContext context();

    /** Opens a stream over data that later writes do not change, and keeps that until the stream is closed. */
    <R> Stream<R> stream(Function<Keys, Stream<R>> source);

    /** Gives a managed entity a lock mode. A pessimistic lock has been taken already. */
    void locked(Object entity, LockModeType mode);

    /** Loads what a path of attributes leads to from a managed entity. */
    void fetch(Object entity, List<String> path);

    void fetch(Object entity, EntityGraph<?> graph);

    /** Returns the standard's exception for a failure, and marks the transaction for rollback where that is due. */
    RuntimeException failure(RuntimeException cause);
}
