package dev.larchdb.jpa.internal.write;

import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.model.Binding;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.error.BrokenLinkException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.jpa.internal.collection.CollectionState;
import dev.larchdb.jpa.internal.context.ManagedEntity;
import dev.larchdb.jpa.internal.context.PendingWrites;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import dev.larchdb.jpa.internal.declaration.LifecycleEvent;
import dev.larchdb.jpa.internal.slot.StampSlot;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import dev.larchdb.jpa.internal.slot.ToOneSlot;
import dev.larchdb.jpa.internal.slot.VersionSlot;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes changes to the database all or nothing, in SQL's order: inserts, updates, collections, deletes. Unique values and
 * foreign keys need hold only at the end, so no order of entities is ever wrong.
 */
public final class ChangeWriter {
    /** An entity, with the sum of what {@link DirtyCheck} has found. */
    public record Dirty(ManagedEntity entry, int changes) {
        boolean isUpdate() {
            return DirtyCheck.isUpdate(entry, changes);
        }
    }

    private final PersistenceContext context;
    private final BiConsumer<LifecycleEvent, Object> validation;

    public ChangeWriter(PersistenceContext context, BiConsumer<LifecycleEvent, Object> validation) {
        this.context = context;
        this.validation = validation;
    }

    /** Inserts the entities that have been persisted, and leaves all else to the flush. */
    public void insertEarly() {
        List<ManagedEntity> inserts = List.copyOf(context.pending.inserts);
        for (ManagedEntity entry : inserts) {
            entry.outdated |= !entry.removed && DirtyCheck.isUpdate(entry, DirtyCheck.of(entry, context));
        }
        write(inserts, List.of(), List.of(), true);
    }

    /** Deletes the entities that have been removed, so that new ones can have their ids. */
    public void deleteEarly() {
        List<ManagedEntity> deletes = List.copyOf(context.pending.deletes);
        write(deletes.stream().filter(context.pending.inserts::contains).toList(), List.of(), deletes, true);
    }

    /** Writes all inserts and deletes, and some updates. */
    public void flush(List<Dirty> updates) {
        PendingWrites pending = context.pending;
        if (!updates.isEmpty()
                || !pending.inserts.isEmpty()
                || !pending.deletes.isEmpty()
                || !pending.awaitingOwner.isEmpty()) {
            write(List.copyOf(pending.inserts), updates, List.copyOf(pending.deletes), false);
        }
    }

    /** Raises the version of an entity that has not changed. */
    public void raiseVersion(ManagedEntity entry) {
        VersionSlot version = Objects.requireNonNull(entry.mapping.version);
        Versions.lockCurrent(entry, context, null);
        Object next = version.after(entry.version());
        context.read(context.requireTransaction("A lock").writing(), session -> {
            Binding binding = session.binding(entry.mapping.model);
            new EntityRows(context, session, new Targets(context, session))
                    .setQuietly(binding.required(), entry.id, binding.slot(version.accessor()), version.stored(next));
            return next;
        });
        entry.setVersion(next);
    }

    private void write(List<ManagedEntity> inserts, List<Dirty> updates, List<ManagedEntity> deletes, boolean early) {
        prepare(inserts, updates, deletes);
        KeyEditor editor = context.requireTransaction("Writing").writing();
        try {
            context.read(
                    editor,
                    session -> editor.atomically(() -> {
                        session.writer().batchUndoneByCaller(() -> apply(session, inserts, updates, deletes, early));
                        return session;
                    }));
        } catch (BrokenLinkException e) {
            refuseLinksToRemoved();
            throw e;
        }
        conclude(inserts, updates, deletes);
    }

    /** Does all that may run the application's code or wait for a lock, before anything is written. */
    private void prepare(List<ManagedEntity> inserts, List<Dirty> updates, List<ManagedEntity> deletes) {
        for (ManagedEntity entry : inserts) {
            stamp(entry, true);
            validation.accept(LifecycleEvent.PRE_PERSIST, entry.entity);
        }
        for (Dirty dirty : updates) {
            if (dirty.isUpdate()) {
                stamp(dirty.entry(), false);
                validation.accept(LifecycleEvent.PRE_UPDATE, dirty.entry().entity);
            }
        }
        deletes.forEach(entry -> validation.accept(LifecycleEvent.PRE_REMOVE, entry.entity));
        for (Dirty dirty : updates) {
            if (dirty.entry().stored && dirty.entry().mapping.version != null && dirty.isUpdate()) {
                Versions.lockCurrent(dirty.entry(), context, null);
            } else if (dirty.entry().stored && (dirty.changes() & DirtyCheck.OWNED) != 0) {
                // Its collections are about to be read, so that what others have changed in them is kept.
                StoredType type = context.read(
                        session -> session.binding(dirty.entry().mapping.model).required());
                context.requireTransaction("Writing").lock(type, dirty.entry().id);
            }
        }
        for (ManagedEntity entry : deletes) {
            if (entry.stored) {
                Versions.lockCurrent(entry, context, null);
            }
        }
    }

    private void apply(
            EntitySession session,
            List<ManagedEntity> inserts,
            List<Dirty> updates,
            List<ManagedEntity> deletes,
            boolean early) {
        Targets targets = new Targets(context, session);
        EntityRows rows = new EntityRows(context, session, targets);
        for (ManagedEntity entry : inserts) {
            if (!entry.removed) {
                rows.insert(entry, early);
            }
        }
        CollectionLinks collections = new CollectionLinks(context, session, rows, targets);
        for (Dirty dirty : updates) {
            ManagedEntity entry = dirty.entry();
            if (dirty.isUpdate() && entry.mapping.version != null) {
                entry.setVersion(entry.mapping.version.after(entry.version()));
            }
            if (dirty.isUpdate() || (dirty.changes() & DirtyCheck.OWNED) != 0) {
                rows.update(entry, (dirty.changes() & DirtyCheck.ROW) != 0);
            }
            collections.removeLost(entry);
        }
        deletes.stream().filter(entry -> entry.stored).forEach(collections::release);
        collections.addGained();
        for (ManagedEntity entry : deletes) {
            if (entry.stored) {
                session.writer().delete(session.binding(entry.mapping.model).required(), entry.id);
            }
        }
        if (!early) {
            context.pending.awaitingOwner.forEach(rows::requireOwner);
            context.pending.awaitingOwner.clear();
        }
    }

    private void conclude(List<ManagedEntity> inserts, List<Dirty> updates, List<ManagedEntity> deletes) {
        for (ManagedEntity entry : inserts) {
            context.pending.inserts.remove(entry);
            entry.stored = !entry.removed;
            entry.snapshotRow();
        }
        for (Dirty dirty : updates) {
            ManagedEntity entry = dirty.entry();
            entry.outdated = false;
            entry.snapshotRow();
            entry.mapping.toMany.forEach(
                    slot -> entry.collection(slot).flushed(slot.accessor().get(entry.entity)));
        }
        deletes.forEach(context::detach);
        inserts.forEach(entry -> entry.mapping.callbacks.fire(LifecycleEvent.POST_PERSIST, entry.entity));
        for (Dirty dirty : updates) {
            if (dirty.isUpdate()) {
                dirty.entry().mapping.callbacks.fire(LifecycleEvent.POST_UPDATE, dirty.entry().entity);
            }
        }
        deletes.forEach(entry -> entry.mapping.callbacks.fire(LifecycleEvent.POST_REMOVE, entry.entity));
    }

    private static void stamp(ManagedEntity entry, boolean insert) {
        Instant now = entry.mapping.stamps.isEmpty() ? Instant.EPOCH : Instant.now();
        for (StampSlot stamp : entry.mapping.stamps) {
            if (insert ? stamp.onInsert() : stamp.onUpdate()) {
                stamp.set(entry.entity, now);
            }
        }
    }

    /** A foreign key has failed. If a managed entity is the reason, that is the application's mistake, and not a conflict of data. */
    private void refuseLinksToRemoved() {
        for (ManagedEntity entry : context.entities.in(null)) {
            BiConsumer<Accessor, @Nullable Object> check = (link, target) -> {
                ManagedEntity linked = target == null || entry.removed ? null : context.entities.of(target);
                if (linked != null && linked.removed) {
                    throw Targets.unsaved(link.where(), linked.entity, context);
                }
            };
            for (ToOneSlot slot : entry.mapping.toOne) {
                check.accept(
                        slot.accessor(),
                        slot.onDelete() == DeleteRule.REFUSE ? slot.accessor().get(entry.entity) : null);
            }
            for (ToManySlot slot : entry.mapping.toMany) {
                CollectionState.atHand(slot.written() ? slot.accessor().get(entry.entity) : null)
                        .forEach(member -> check.accept(slot.accessor(), member));
            }
        }
    }
}
