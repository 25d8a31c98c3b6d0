package dev.larchdb.jpa.internal.write;

import dev.larchdb.data.mapping.internal.link.LinkSide;
import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.model.Binding;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import dev.larchdb.jpa.internal.collection.CollectionState;
import dev.larchdb.jpa.internal.column.CollectionForm;
import dev.larchdb.jpa.internal.context.ManagedEntity;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import dev.larchdb.jpa.internal.declaration.VendorAnnotations;
import dev.larchdb.jpa.internal.error.ConstraintException;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import jakarta.persistence.PersistenceException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes the changes of associations to many. All removals come before any addition, so that a member can move. */
final class CollectionLinks {
    private record Change(
            ManagedEntity owner, ToManySlot slot, LinkSide side, Set<Object> before, List<Object> after) {}

    private final PersistenceContext context;
    private final EntitySession session;
    private final EntityRows rows;
    private final Targets targets;
    private final List<Change> changes = new ArrayList<>();

    CollectionLinks(PersistenceContext context, EntitySession session, EntityRows rows, Targets targets) {
        this.context = context;
        this.session = session;
        this.rows = rows;
        this.targets = targets;
    }

    /** Writes what an entity's collections have lost, and notes what they have gained. */
    void removeLost(ManagedEntity owner) {
        for (ToManySlot slot : owner.mapping.toMany) {
            CollectionState state = owner.collection(slot);
            if (slot.isTracked() && (state.isUnwritten() || DirtyCheck.differs(owner, slot, context))) {
                if (!state.isUnwritten()
                        && VendorAnnotations.hibernate(
                                        slot.site().path().attribute().annotations(), "Immutable")
                                != null) {
                    throw new PersistenceException(
                            slot.accessor().where() + " is @Immutable, but has been changed in " + owner + ".");
                }
                Set<Object> before = new LinkedHashSet<>();
                for (Object member : state.isUnwritten() ? List.of() : state.before()) {
                    Stream.ofNullable(member == null ? null : context.idOf(member))
                            .forEach(before::add);
                }
                Change change = new Change(owner, slot, side(owner, slot.accessor()), before, idsOf(owner, slot));
                Set<Object> kept = new HashSet<>(change.after());
                before.stream()
                        .filter(id -> slot.written() && !kept.contains(id))
                        .forEach(id -> unlink(change, id));
                changes.add(change);
            }
        }
    }

    void addGained() {
        for (Change change : changes) {
            ToManySlot slot = change.slot();
            if (slot.written()) {
                link(change);
            }
            if (slot.positions() != null) {
                side(change.owner(), slot.positions()).replace(session.writer(), change.after());
            }
            if (slot.keys() != null) {
                Object map = slot.accessor().get(change.owner().entity);
                Binding binding = session.binding(change.owner().mapping.model);
                Object stored = slot.keys().mapper().encode(map, true);
                rows.setQuietly(
                        binding.required(),
                        change.owner().id,
                        binding.slot(slot.keys().accessor()),
                        stored);
                rows.writeReferences(change.owner(), slot.keys(), slot.accessor());
            }
        }
    }

    /** Empties the collections that an entity owns, before it is deleted. */
    void release(ManagedEntity owner) {
        for (ToManySlot slot : owner.mapping.toMany) {
            LinkSide side = slot.written() ? side(owner, slot.accessor()) : null;
            if (side != null
                    && side.property.inverse
                    && side.property.forward().parts.onDelete() != DeleteRule.CASCADE) {
                side.ids().forEach(id -> setOwner(side, id, null));
            } else if (side != null && !side.property.inverse) {
                side.replace(session.writer(), List.of());
            }
        }
    }

    private List<Object> idsOf(ManagedEntity owner, ToManySlot slot) {
        List<Object> ids = new ArrayList<>();
        String where = slot.accessor().where();
        for (Object member : CollectionForm.elementsOf(slot.accessor().get(owner.entity))) {
            if (member == null && slot.form().indexed()) {
                throw new ConstraintException(
                        where + " holds null in " + owner + ", which cannot be stored. Take it out.");
            } else if (member != null) {
                Stream.ofNullable(slot.written() ? targets.id(where, member) : targets.idOrNull(member))
                        .forEach(ids::add);
            }
        }
        return ids;
    }

    private void unlink(Change change, Object member) {
        LinkSide side = change.side();
        if (!side.property.inverse) {
            side.unlink(session.writer(), member);
        } else if (change.owner().id.equals(side.holderOf(member))) {
            setOwner(side, member, null);
        }
    }

    private void link(Change change) {
        LinkSide side = change.side();
        Set<Object> distinct = new LinkedHashSet<>(change.after());
        boolean repeats = distinct.size() < change.after().size();
        if (repeats && change.slot().distinct()) {
            throw new ConstraintException(side.property.where() + " of " + change.owner()
                    + " holds an entity twice, which its join table's unique constraint forbids.");
        }
        distinct.removeAll(change.before());
        for (Object member : side.property.inverse ? Set.of() : distinct) {
            Object holder = side.holderOf(member);
            if (holder != null && !holder.equals(change.owner().id)) {
                throw new ConstraintException(
                        side.property.target().describe(member) + " is in " + side.property.where() + " of "
                                + change.owner().mapping.describe(holder)
                                + " already, and can have only one owner. Remove it there first.");
            }
        }
        if (side.property.inverse) {
            distinct.forEach(member -> setOwner(side, member, change.owner().id));
        } else if (side.property.list) {
            boolean whole = change.slot().form().indexed() || change.slot().keys() != null;
            side.replace(session.writer(), whole ? change.after() : withChangesOfOthers(change));
        } else {
            distinct.forEach(member -> side.link(session.writer(), member));
        }
    }

    /** Returns a list without an order, with what other transactions have added or removed since it was loaded. */
    private static List<Object> withChangesOfOthers(Change change) {
        List<Object> stored = change.side().ids();
        Set<Object> present = new HashSet<>(stored);
        Set<Object> known = new HashSet<>(change.after());
        known.addAll(change.before());
        return Stream.concat(
                        change.after().stream()
                                .filter(id ->
                                        present.contains(id) || !change.before().contains(id)),
                        stored.stream().filter(id -> !known.contains(id)))
                .toList();
    }

    /** The members hold the foreign key, but a change to it is the collection's, and so not a new version of theirs. */
    private void setOwner(LinkSide side, Object member, @Nullable Object owner) {
        LinkProperty link = side.property.forward();
        Binding binding = session.binding(link.owner);
        if (session.exists(link.owner, member)) {
            rows.setQuietly(binding.required(), member, binding.slot(link.accessor), owner);
        } else if (owner != null) {
            throw new ConstraintException(side.property.where() + " holds " + link.owner.describe(member)
                    + ", which has been deleted. Take it out of the collection.");
        }
    }

    private LinkSide side(ManagedEntity owner, Accessor link) {
        return session.side(owner.mapping.link(link), owner.id);
    }
}
