package dev.larchdb.jpa.internal.operation;

import dev.larchdb.jpa.internal.column.CollectionForm;
import dev.larchdb.jpa.internal.context.ManagedEntity;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import dev.larchdb.jpa.internal.declaration.LifecycleEvent;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import dev.larchdb.jpa.internal.slot.ToOneSlot;
import dev.larchdb.jpa.internal.write.DirtyCheck;
import jakarta.persistence.CascadeType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One removal over a graph of objects, or the removal of one flush's orphans. */
final class Removing {
    private final PersistenceContext context;
    private final Set<Object> visited = Cascades.identitySet();

    Removing(PersistenceContext context) {
        this.context = context;
    }

    void remove(Object entity) {
        EntityMapping mapping = context.mappings.ofObject(entity);
        if (context.entities.of(entity) == null && isDetached(mapping, entity)) {
            throw new IllegalArgumentException(mapping.describe(mapping.id.storedId(entity))
                    + " is detached, so it cannot be removed. Find it first, and remove the result.");
        }
        cascade(entity);
    }

    /** Removes what an entity's associations held at the last flush and hold no more. */
    void removeOrphans(ManagedEntity owner) {
        for (ToOneSlot slot : owner.mapping.toOne) {
            Object before = slot.removesOrphans() && slot.source() == null
                    ? owner.state[slot.accessor().index()]
                    : null;
            Object now = slot.removesOrphans() ? slot.accessor().get(owner.entity) : null;
            if (before != null && !DirtyCheck.isSameEntity(before, now, context)) {
                cascade(before);
            }
            if (slot.removesOrphans() && slot.isInverse()) {
                owner.state[slot.accessor().index()] = now;
            }
        }
        for (ToManySlot slot : owner.mapping.toMany) {
            Object value = slot.removesOrphans() ? slot.accessor().get(owner.entity) : null;
            if (slot.removesOrphans() && owner.collection(slot).differs(value)) {
                Set<@Nullable Object> kept = new HashSet<>();
                CollectionForm.elementsOf(value)
                        .forEach(member -> kept.add(member == null ? null : context.idOf(member)));
                for (Object member : owner.collection(slot).before()) {
                    if (member != null && !kept.contains(context.idOf(member))) {
                        cascade(member);
                    }
                }
            }
        }
    }

    /** Goes depth first, with a stack of its own. Children are deleted before their owner, and parents after it. */
    private void cascade(Object start) {
        Deque<Runnable> steps = new ArrayDeque<>();
        steps.push(() -> visit(start, steps));
        while (!steps.isEmpty()) {
            steps.pop().run();
        }
    }

    private void visit(Object given, Deque<Runnable> steps) {
        EntityMapping mapping = context.mappings.ofObject(given);
        ManagedEntity entry = managedFor(mapping, given);
        Object entity = entry == null ? given : entry.entity;
        if (!visited.add(entity) || (entry != null && entry.removed)) {
            return;
        }
        List<Runnable> next = new ArrayList<>();
        if (entry != null) {
            entry.removed = true;
            mapping.callbacks.fire(LifecycleEvent.PRE_REMOVE, entity);
        }
        Cascades.toChildren(mapping, entity, CascadeType.REMOVE, child -> next.add(() -> visit(child, steps)));
        if (entry != null) {
            next.add(() -> {
                removeOrphans(entry);
                context.pending.deletes.add(entry);
            });
        }
        Cascades.toParents(mapping, entity, CascadeType.REMOVE, parent -> next.add(() -> visit(parent, steps)));
        Collections.reverse(next);
        next.forEach(steps::push);
    }

    /** A cascade that meets a detached object removes the entity that it stands for. */
    private @Nullable ManagedEntity managedFor(EntityMapping mapping, Object entity) {
        ManagedEntity entry = context.entities.of(entity);
        Object id = entry != null || mapping.looksNew(entity) ? null : mapping.id.storedId(entity);
        Object found = id == null ? null : context.find(mapping, id);
        return found == null ? entry : context.entities.of(found);
    }

    private boolean isDetached(EntityMapping mapping, Object entity) {
        Object id = mapping.looksNew(entity) ? null : mapping.id.storedId(entity);
        return id != null
                && (mapping.looksStored(entity) || context.read(session -> session.exists(mapping.model, id)));
    }
}
