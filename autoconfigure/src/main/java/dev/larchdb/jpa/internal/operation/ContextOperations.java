package dev.larchdb.jpa.internal.operation;

import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.jpa.internal.context.ManagedEntity;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import dev.larchdb.jpa.internal.declaration.LifecycleEvent;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.write.ChangeWriter;
import dev.larchdb.jpa.internal.write.IdNumbers;
import jakarta.persistence.CascadeType;
import jakarta.persistence.EntityNotFoundException;
import jakarta.persistence.LockModeType;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an entity manager does to its persistence context. The arguments have been checked, and failures are the engine's own. */
public final class ContextOperations {
    private final PersistenceContext context;
    private final IdNumbers numbers;
    private final ChangeWriter writer;
    private final Flushing flushing;
    private final Locking locking;

    /** How many operations are halfway through a graph. Nothing is written for the sake of their callbacks. */
    private int cascades;

    public ContextOperations(
            PersistenceContext context, IdNumbers numbers, BiConsumer<LifecycleEvent, Object> validation) {
        this.context = context;
        this.numbers = numbers;
        this.writer = new ChangeWriter(context, validation);
        this.flushing = new Flushing(context, writer, numbers);
        this.locking = new Locking(context, writer);
    }

    public void persist(Object entity) {
        Persisting persisting = new Persisting(context, numbers, this::flush);
        cascading(() -> persisting.persist(entity));
        insertIfDue(persisting);
    }

    public Object merge(Object entity) {
        Merging merging = new Merging(context);
        Object managed = merging.merge(entity);
        if (!merging.made.isEmpty()) {
            Persisting persisting = new Persisting(context, numbers, this::flush);
            cascading(() -> persisting.persistCopies(merging.made));
            merging.rehash();
            insertIfDue(persisting);
        }
        context.fetchEager(managed);
        return managed;
    }

    public void remove(Object entity) {
        cascading(() -> new Removing(context).remove(entity));
    }

    public @Nullable Object find(
            EntityMapping mapping, Object storedId, LockModeType mode, @Nullable Duration timeout) {
        if (mode != LockModeType.NONE) {
            locking.await(mapping, storedId, mode, timeout);
        }
        Object found = context.find(mapping, storedId);
        ManagedEntity entry = found == null ? null : context.entities.get(mapping, storedId);
        if (entry == null || entry.removed) {
            return null;
        } else if (mode != LockModeType.NONE) {
            locking.lock(entry, mode, timeout);
        }
        context.fetchEager(found);
        return found;
    }

    public void refresh(ManagedEntity root, LockModeType mode, @Nullable Duration timeout) {
        if (mode != LockModeType.NONE) {
            locking.await(root.mapping, root.id, mode, timeout);
        }
        for (Object entity : Cascades.closure(context.mappings, root.entity, CascadeType.REFRESH)) {
            ManagedEntity entry = context.entities.of(entity);
            if (entry != null && (entry == root || entry.stored) && !(entry.stored && context.reload(entry))) {
                throw new EntityNotFoundException(
                        entry + " is not stored, so it cannot be refreshed. It has been deleted, or not flushed yet.");
            }
        }
        context.fetchEager(root.entity);
        if (mode != LockModeType.NONE) {
            locking.lock(root, mode, timeout);
        }
    }

    public void detach(Object root) {
        if (context.entities.of(root) != null) {
            for (Object entity : Cascades.closure(context.mappings, root, CascadeType.DETACH)) {
                Stream.ofNullable(context.entities.of(entity)).forEach(context::detach);
            }
        }
    }

    public void lock(ManagedEntity entry, LockModeType mode, @Nullable Duration timeout) {
        locking.lock(entry, mode, timeout);
    }

    public Fetching fetching() {
        return new Fetching(context.mappings);
    }

    public void flush() {
        context.requireTransaction("A flush");
        flushing.flush();
    }

    /** Flushes if anything has changed that a query on some entity classes could see. */
    public void flushBefore(List<EntityModel<?>> read) {
        if (context.transaction() != null && context.entities.size() > 0 && cascades == 0) {
            BitSet hierarchies = new BitSet();
            read.forEach(model -> hierarchies.set(context.mappings.of(model).hierarchy));
            flushing.flushBefore(hierarchies);
        }
    }

    /** Flushes unless the transaction is read-only, and settles the optimistic locks. */
    public void beforeCommit() {
        if (!context.requireTransaction("A commit").isReadOnly()) {
            flushing.flush();
            // A callback of that flush may have persisted more.
            while (!context.pending.inserts.isEmpty() && !flushing.isRunning()) {
                flushing.flush();
            }
        }
        locking.beforeCommit();
    }

    private void cascading(Runnable operation) {
        cascades++;
        try {
            operation.run();
        } finally {
            cascades--;
        }
    }

    private void insertIfDue(Persisting persisting) {
        if (persisting.insertsAtOnce() && context.transaction() != null && !flushing.isRunning() && cascades == 0) {
            writer.insertEarly();
        }
    }
}
