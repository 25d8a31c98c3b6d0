package dev.larchdb.jpa.internal;

import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.transaction.internal.HeldStream;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import dev.larchdb.jpa.internal.error.StandardExceptions;
import dev.larchdb.jpa.internal.operation.ContextOperations;
import dev.larchdb.jpa.internal.query.QueryOwner;
import dev.larchdb.jpa.internal.transaction.JpaTransaction;
import jakarta.persistence.EntityGraph;
import jakarta.persistence.FlushModeType;
import jakarta.persistence.LockModeType;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The life of one entity manager's persistence context: its transactions, its settings, and what its failures do to them. */
public final class Conversation implements QueryOwner {
    final PersistenceContext context;
    final ContextOperations operations;
    FlushModeType flushMode = FlushModeType.AUTO;

    private final UnitParts parts;
    private final BooleanSupplier factoryIsOpen;
    private boolean closed;

    Conversation(UnitParts parts, BooleanSupplier factoryIsOpen) {
        this.parts = parts;
        this.factoryIsOpen = factoryIsOpen;
        this.context = new PersistenceContext(parts.mappings());
        this.operations = new ContextOperations(context, parts.numbers(), parts.validation());
    }

    /** Makes the context read and write in a transaction, until {@link #end}. */
    public void join(JpaTransaction transaction) {
        if (context.transaction() != null) {
            throw new IllegalStateException("This EntityManager has an active transaction already.");
        }
        context.setTransaction(transaction);
    }

    public @Nullable JpaTransaction transaction() {
        return context.transaction();
    }

    /** Flushes, and checks the optimistic locks. */
    public void beforeCommit() {
        try {
            operations.beforeCommit();
        } catch (RuntimeException e) {
            throw failure(e);
        }
    }

    /** Leaves the transaction. After a rollback all entities are detached. */
    public void end(boolean committed) {
        context.setTransaction(null);
        context.pending.endTransaction();
        if (!committed || closed) {
            context.clear();
        }
    }

    boolean isOpen() {
        return !closed && factoryIsOpen.getAsBoolean();
    }

    /** The entities stay managed until the transaction has ended. */
    void close() {
        closed = true;
        if (context.transaction() == null) {
            context.clear();
        }
    }

    <R extends @Nullable Object> R call(Supplier<R> operation) {
        requireOpen();
        try {
            return operation.get();
        } catch (RuntimeException e) {
            throw failure(e);
        }
    }

    void run(Runnable operation) {
        call(() -> {
            operation.run();
            return true;
        });
    }

    @Override
    public void requireOpen() {
        if (!isOpen()) {
            throw new IllegalStateException("This EntityManager has been closed.");
        }
    }

    @Override
    public FlushModeType getFlushMode() {
        return flushMode;
    }

    @Override
    public EntityGraph<?> getEntityGraph(String name) {
        EntityGraph<?> graph = parts.graphs().find(name);
        if (graph == null) {
            throw new IllegalArgumentException("There is no entity graph named \"" + name + "\".");
        }
        return graph;
    }

    JpaTransaction requireTransaction(String operation) {
        return context.requireTransaction(operation);
    }

    @Override
    public void flushBefore(List<EntityModel<?>> hierarchies) {
        JpaTransaction transaction = context.transaction();
        if (transaction != null && !transaction.isReadOnly()) {
            operations.flushBefore(hierarchies);
        }
    }

    @Override
    public PersistenceContext context() {
        return context;
    }

    @Override
    public <R> Stream<R> stream(Function<Keys, Stream<R>> source) {
        JpaTransaction transaction = context.transaction();
        if (transaction != null) {
            return source.apply(transaction.reading().frozen());
        }
        Snapshot snapshot = parts.database().snapshot();
        return HeldStream.of(() -> source.apply(Keys.of(snapshot)), snapshot::close);
    }

    @Override
    public void locked(Object entity, LockModeType mode) {
        operations.lock(Objects.requireNonNull(context.entities.of(entity)), mode, null);
    }

    @Override
    public void fetch(Object entity, List<String> path) {
        operations.fetching().path(entity, path);
    }

    @Override
    public void fetch(Object entity, EntityGraph<?> graph) {
        operations.fetching().graph(entity, graph);
    }

    @Override
    public RuntimeException failure(RuntimeException cause) {
        RuntimeException failure = StandardExceptions.of(cause);
        JpaTransaction transaction = context.transaction();
        if (transaction != null && !StandardExceptions.isHarmless(failure)) {
            transaction.setRollbackOnly();
        }
        return failure;
    }
}
