package dev.larchdb.jpa.internal.write;

import dev.larchdb.jpa.internal.collection.CollectionState;
import dev.larchdb.jpa.internal.column.CollectionForm;
import dev.larchdb.jpa.internal.context.ManagedEntity;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import dev.larchdb.jpa.internal.declaration.AttributePath;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import dev.larchdb.jpa.internal.slot.ToOneSlot;
import dev.larchdb.jpa.internal.slot.ValueSlot;
import jakarta.persistence.PersistenceException;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Compares an entity with its snapshot. It allocates nothing for one whose attributes are immutable and unchanged. */
public final class DirtyCheck {
    /** A column of the entity's own row has changed. */
    public static final int ROW = 1;

    /** An element collection has changed, or an association that the entity owns. That raises a version too. */
    public static final int OWNED = 2;

    /** There are links to write that do not count as a change of the entity. */
    public static final int LINKS = 4;

    private DirtyCheck() {}

    /** Returns the sum of what has changed, or zero. */
    public static int of(ManagedEntity entry, PersistenceContext context) {
        EntityMapping mapping = entry.mapping;
        int changes = entry.outdated ? ROW : 0;
        requireSameId(entry);
        if (!mapping.immutable && !entry.readOnly) {
            for (int i = 0; i < mapping.values.size(); i++) {
                ValueSlot slot = mapping.values.get(i);
                if (differs(entry, slot)) {
                    changes |= slot.isCollection() ? OWNED : ROW;
                }
            }
            for (int i = 0; i < mapping.toOne.size(); i++) {
                changes |= differs(entry, mapping.toOne.get(i), context) ? ROW : 0;
            }
        }
        for (int i = 0; i < mapping.toMany.size(); i++) {
            ToManySlot slot = mapping.toMany.get(i);
            if (slot.isTracked()) {
                changes |= differs(entry, slot, context) ? (slot.written() ? OWNED : LINKS) : 0;
                changes |= entry.collection(slot).isUnwritten() ? LINKS : 0;
            }
        }
        return changes;
    }

    /** Tells whether a flush would write links from an entity's collections to the entities of some hierarchies. */
    public static boolean hasChangedLinksTo(BitSet hierarchies, ManagedEntity entry, PersistenceContext context) {
        for (ToManySlot slot : entry.mapping.toMany) {
            if (slot.isTracked()
                    && hierarchies.get(context.mappings.of(slot.target()).hierarchy)
                    && (entry.removed || entry.collection(slot).isUnwritten() || differs(entry, slot, context))) {
                return true;
            }
        }
        return false;
    }

    /** Tells whether some changes make SQL update the entity's row, and so run its callbacks. */
    public static boolean isUpdate(ManagedEntity entry, int changes) {
        return (changes & ROW) != 0 || ((changes & OWNED) != 0 && entry.mapping.version != null);
    }

    static boolean differs(ManagedEntity entry, ValueSlot slot) {
        return slot.differs(entry.entity, entry.state[slot.accessor().index()]);
    }

    static boolean differs(ManagedEntity entry, ToOneSlot slot, PersistenceContext context) {
        if (!slot.written() || !slot.updatable()) {
            return false;
        }
        Object before = entry.state[slot.accessor().index()];
        if (slot.source() != null) {
            return !Objects.equals(slot.source().apply(entry.entity), before);
        }
        return !isSameEntity(slot.accessor().get(entry.entity), before, context);
    }

    /** Only an order column or a map's keys make the order of the members count. */
    static boolean differs(ManagedEntity entry, ToManySlot slot, PersistenceContext context) {
        Object value = slot.accessor().get(entry.entity);
        CollectionState state = entry.collection(slot);
        if (!state.differs(value)) {
            return false;
        } else if (slot.form().indexed() || slot.keys() != null) {
            return true;
        }
        Collection<?> now = CollectionForm.elementsOf(value);
        return now.size() != state.before().size() || !tally(now, context).equals(tally(state.before(), context));
    }

    public static boolean isSameEntity(@Nullable Object one, @Nullable Object other, PersistenceContext context) {
        if (one == other || one == null || other == null) {
            return one == other;
        }
        Object id = context.idOf(one);
        return id != null && id.equals(context.idOf(other));
    }

    private static Map<@Nullable Object, Integer> tally(Collection<?> members, PersistenceContext context) {
        Map<@Nullable Object, Integer> counts = new HashMap<>();
        members.forEach(member -> counts.merge(member == null ? null : context.idOf(member), 1, Integer::sum));
        return counts;
    }

    private static void requireSameId(ManagedEntity entry) {
        AttributePath holder = entry.mapping.id.holder;
        if (holder == null || entry.mapping.id.columns.size() > 1) {
            return;
        }
        Object now = holder.get(entry.entity);
        if (!entry.id.equals(now) && !entry.id.equals(entry.mapping.id.stored(now))) {
            throw new PersistenceException("The id of " + entry + " has been changed to " + now
                    + ", but an id never changes. Remove the entity, and persist a new one.");
        }
    }
}
