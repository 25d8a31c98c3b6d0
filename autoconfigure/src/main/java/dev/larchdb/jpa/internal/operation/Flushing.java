package dev.larchdb.jpa.internal.operation;

import dev.larchdb.jpa.internal.collection.CollectionState;
import dev.larchdb.jpa.internal.context.ManagedEntity;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import dev.larchdb.jpa.internal.declaration.LifecycleEvent;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import dev.larchdb.jpa.internal.write.ChangeWriter;
import dev.larchdb.jpa.internal.write.DirtyCheck;
import dev.larchdb.jpa.internal.write.IdNumbers;
import jakarta.persistence.CascadeType;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Brings the database into step with a persistence context, or with as much of it as a query can see. */
final class Flushing {
    /** A flush that a query causes takes in the entities which that cannot see too, unless they are more than this. */
    private static final int FEW = 1000;

    private final PersistenceContext context;
    private final ChangeWriter writer;
    private final IdNumbers numbers;
    private boolean running;

    Flushing(PersistenceContext context, ChangeWriter writer, IdNumbers numbers) {
        this.context = context;
        this.writer = writer;
        this.numbers = numbers;
    }

    /** Tells whether a flush is under way, whose callbacks must not begin another. */
    boolean isRunning() {
        return running;
    }

    void flush() {
        if (context.entities.size() > 0 || !context.pending.awaitingOwner.isEmpty()) {
            exclusively(() -> write(null));
        }
    }

    /** Flushes if anything has changed that a query on some hierarchies could see. */
    void flushBefore(BitSet read) {
        BitSet scope = context.mappings.reach().affecting(read);
        if (context.entities.count(scope) > 0) {
            exclusively(() -> {
                if (hasChanges(read, scope)) {
                    widenForPending(scope);
                    write(context.entities.size() - context.entities.count(scope) <= FEW ? null : scope);
                }
            });
        }
    }

    private void exclusively(Runnable work) {
        if (!running) {
            running = true;
            try {
                work.run();
            } finally {
                running = false;
            }
        }
    }

    private boolean hasChanges(BitSet read, BitSet scope) {
        for (ManagedEntity entry : cascade(scope)) {
            boolean changed = read.get(entry.mapping.hierarchy)
                    ? entry.removed || !entry.stored || DirtyCheck.of(entry, context) != 0
                    : DirtyCheck.hasChangedLinksTo(read, entry, context);
            if (changed) {
                return true;
            }
        }
        return false;
    }

    /** All inserts and deletes are written together, and may depend on changes to those that lead to them. */
    private void widenForPending(BitSet scope) {
        context.pending.inserts.forEach(entry -> scope.set(entry.mapping.hierarchy));
        context.pending.awaitingOwner.forEach(entry -> scope.set(entry.mapping.hierarchy));
        context.pending.deletes.forEach(
                entry -> scope.or(context.mappings.reach().leadingTo(entry.mapping.hierarchy)));
        scope.or(context.mappings.reach().affecting(scope));
    }

    private void write(@Nullable BitSet scope) {
        List<ChangeWriter.Dirty> updates = new ArrayList<>();
        List<ManagedEntity> entries = cascade(scope);
        for (ManagedEntity entry : entries) {
            int changes = entry.removed ? 0 : DirtyCheck.of(entry, context);
            if (DirtyCheck.isUpdate(entry, changes) && entry.mapping.callbacks.has(LifecycleEvent.PRE_UPDATE)) {
                entry.mapping.callbacks.fire(LifecycleEvent.PRE_UPDATE, entry.entity);
                changes |= DirtyCheck.of(entry, context);
            }
            if (changes != 0) {
                updates.add(new ChangeWriter.Dirty(entry, changes));
            }
        }
        writer.flush(updates);
        for (ManagedEntity entry : entries) {
            for (int i = 0; !entry.removed && i < entry.mapping.toMany.size(); i++) {
                ToManySlot slot = entry.mapping.toMany.get(i);
                if (!slot.isTracked()
                        && (slot.removesOrphans()
                                || !CollectionState.isLoaded(slot.accessor().get(entry.entity)))) {
                    entry.collection(slot).flushed(slot.accessor().get(entry.entity));
                }
            }
        }
    }

    /** Orphans go first, so that one which another collection has taken in is persisted again. Returns the entities in scope. */
    private List<ManagedEntity> cascade(@Nullable BitSet scope) {
        List<ManagedEntity> entries = context.entities.in(scope);
        int before = context.entities.size();
        Removing removing = null;
        for (ManagedEntity entry : entries) {
            if (!entry.removed && entry.mapping.cascades.contains(CascadeType.REMOVE)) {
                removing = removing == null ? new Removing(context) : removing;
                removing.removeOrphans(entry);
            }
        }
        Persisting persisting = null;
        for (ManagedEntity entry : entries) {
            if (!entry.removed && entry.mapping.cascades.contains(CascadeType.PERSIST)) {
                persisting = persisting == null ? new Persisting(context, numbers, writer::deleteEarly) : persisting;
                persisting.persist(entry.entity);
            }
        }
        return before == context.entities.size() && persisting == null ? entries : context.entities.in(scope);
    }
}
