package dev.larchdb.data.mapping.internal.load;

import dev.larchdb.data.mapping.internal.link.TrackedLinks;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.shape.Shape;
import dev.larchdb.data.mapping.internal.tracking.Baselines;
import dev.larchdb.data.mapping.internal.tracking.OriginalIds;
import dev.larchdb.engine.eav.internal.read.Row;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/**
 * An entity on its way from a row to an object.
 *
 * <p>An object is made after those that its constructor takes. Where that is a cycle, a class in it gets null for the
 * link, which is set afterwards; only a cycle of records cannot be closed.
 */
final class Hydration {
    private static final Object[] NONE = {};

    final EntityModel<?> model;
    final Object id;

    /** The properties' values. A link that is loaded with its owner holds the target's {@code Hydration}. */
    @Nullable
    Object[] values = NONE;

    /** Whether the entity was met together with its owner. */
    boolean owned;

    private @Nullable Row row;
    private @Nullable Object entity;
    private @Nullable Hydration @Nullable [] unset;
    private boolean waiting;

    Hydration(EntityModel<?> model, Object id, @Nullable Row row) {
        this.model = model;
        this.id = id;
        this.row = row;
    }

    static Hydration done(EntityModel<?> model, Object id, Object entity) {
        Hydration done = new Hydration(model, id, null);
        done.entity = entity;
        return done;
    }

    /** Makes the objects of entities that link only to each other and to finished ones. */
    static void instantiate(List<Hydration> all) {
        // Targets were met after their owners, so going backwards most links are ready.
        for (int i = all.size() - 1; i >= 0; i--) {
            all.get(i).instantiate();
        }
        for (int i = 0; i < all.size(); i++) {
            all.get(i).finish();
        }
    }

    private void instantiate() {
        if (entity != null) {
            return;
        }
        if (awaited() == null) {
            create();
            return;
        }
        Deque<Hydration> stack = new ArrayDeque<>();
        waitOn(stack);
        while (!stack.isEmpty()) {
            Hydration needed = stack.element().awaited();
            if (needed == null) {
                stack.pop().create();
            } else if (needed.waiting) {
                breakCycle(stack, needed);
            } else {
                needed.waitOn(stack);
            }
        }
    }

    Row row() {
        return Objects.requireNonNull(row);
    }

    Row takeRow() {
        Row taken = row();
        row = null;
        return taken;
    }

    Object entity() {
        return Objects.requireNonNull(entity);
    }

    void replace(Object other) {
        entity = other;
    }

    void rememberIfOwned(Baselines baselines) {
        if (owned || model.isSavedByCascade()) {
            baselines.remember(model, entity());
        }
    }

    /** Makes this object the member of its owner's lazy collection, so that saving the owner saves edits to it. */
    void joinOwners() {
        for (int i = 0; owned && i < model.links.size(); i++) {
            LinkProperty link = model.links.get(i);
            LinkProperty side = link.leadsToOwner() ? link.savingSide() : null;
            Object owner = side != null && !side.ref ? link.accessor.get(entity()) : null;
            if (side != null
                    && owner != null
                    && side.owner.type().isInstance(owner)
                    && side.accessor.get(owner) instanceof TrackedLinks siblings) {
                siblings.members().keepIfAbsent(id, entity());
            }
        }
    }

    private void waitOn(Deque<Hydration> stack) {
        waiting = true;
        stack.push(this);
    }

    private static void breakCycle(Deque<Hydration> stack, Hydration start) {
        Hydration member;
        do {
            member = stack.pop();
            member.waiting = false;
            if (!member.model.type().isRecord()) {
                member.create();
                return;
            }
        } while (member != start);
        throw new MappingException(Objects.requireNonNull(start.awaitedLink()).where() + " leads from "
                + start.model.describe(start.id) + " back to itself, and records cannot contain each other. Declare the"
                + " link as a Ref, which needs no change to the data.");
    }

    private @Nullable Hydration awaited() {
        LinkProperty link = awaitedLink();
        return link == null ? null : (Hydration) values[link.accessor.index()];
    }

    private @Nullable LinkProperty awaitedLink() {
        for (LinkProperty link : model.awaited) {
            if (values[link.accessor.index()] instanceof Hydration target && target.entity == null) {
                return link;
            }
        }
        return null;
    }

    /** Puts in each link's place its target, or what stands for one that is made later. */
    void takeTargets() {
        for (LinkProperty link : model.toOne) {
            int index = link.accessor.index();
            if (values[index] instanceof Hydration target) {
                values[index] = target.entity != null ? target.entity : later(index, target);
            }
        }
    }

    private void create() {
        takeTargets();
        entity = model.shape.create(values);
        waiting = false;
    }

    private Object later(int index, Hydration target) {
        if (unset == null) {
            unset = new Hydration[values.length];
        }
        unset[index] = target;
        return Shape.LATER;
    }

    private void finish() {
        for (int i = 0; unset != null && i < model.toOne.length; i++) {
            Accessor link = model.toOne[i].accessor;
            Hydration target = unset[link.index()];
            if (target != null) {
                values[link.index()] = target.entity();
                link.set(entity(), target.entity());
            }
        }
        unset = null;
    }

    void handTo(ManagedObjects holder) {
        holder.loaded(model, id, entity(), values);
        values = NONE;
    }

    /** Tells the lazy collections their owner, and notes an id by which a copy of the object can be told. */
    void trackLinks() {
        for (LinkProperty link : model.toOne) {
            if (values[link.accessor.index()] != null && link.takes()) {
                OriginalIds.note(entity(), id);
            }
        }
        for (LinkProperty link : model.toMany) {
            ((TrackedLinks) Objects.requireNonNull(values[link.accessor.index()]))
                    .members()
                    .heldBy(entity());
        }
        values = NONE;
    }
}
