package dev.larchdb.data.mapping.internal.load;

import dev.larchdb.data.mapping.internal.lifecycle.Callbacks;
import dev.larchdb.data.mapping.internal.lifecycle.Callbacks.Kind;
import dev.larchdb.data.mapping.internal.link.LazyCollections;
import dev.larchdb.data.mapping.internal.link.Refs;
import dev.larchdb.data.mapping.internal.model.Binding;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LargeProperty;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.data.mapping.internal.shape.Shape;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.read.RowCursor;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/**
 * Makes the objects of one session, in which an entity is one object.
 *
 * <p>Links to one entity are followed breadth first through a queue, so no chain is too long for the stack.
 */
public final class EntityLoader {
    private static final int READ_TOGETHER = 32;

    private final EntitySession session;
    private final EntityReader reader;
    private final @Nullable ManagedObjects managed;
    private final IdentityMap identityMap = new IdentityMap();
    private final ArrayList<Hydration> queue = new ArrayList<>();

    EntityLoader(EntitySession session, EntityReader reader, @Nullable ManagedObjects managed) {
        this.managed = managed;
        this.session = session;
        this.reader = reader;
    }

    /** Returns the entity with a stored id, or null if there is none of that class. */
    public <T> @Nullable T entity(EntityModel<T> model, Object storedId) {
        Hydration hydration = find(model, storedId);
        return hydration == null ? null : complete(model, hydration);
    }

    /** Reads an entity's values anew, as {@link ManagedObjects#loaded} would be given them, or null if it is gone. */
    public @Nullable Object @Nullable [] values(EntityModel<?> model, Object storedId) {
        Row row = reader.load(session.binding(model).required(), storedId);
        if (row == null) {
            return null;
        }
        Hydration again = new Hydration(model, storedId, row);
        convert(again);
        completeAll();
        again.takeTargets();
        return again.values;
    }

    /** Returns the entity of a row that has been read whole. */
    public <T> T entity(EntityModel<T> model, Row row) {
        return complete(model, find(session.binding(model), row));
    }

    /** Returns one property of an entity, and reads no other unless its value depends on the object. */
    public @Nullable Object property(EntityModel<?> model, Object storedId, String name) {
        for (LargeProperty large : model.largeObjects) {
            if (large.accessor().name().equals(name)) {
                return session.largeHandles().of(large, storedId);
            }
        }
        ValueProperty value = model.value(name);
        LinkProperty link = model.link(name);
        if (value != null && value.accessor() == model.id.accessor()) {
            return model.javaId(storedId);
        }
        Accessor accessor = link != null ? link.accessor : value != null ? value.accessor() : null;
        if (accessor == null) {
            throw new IllegalArgumentException(model.type().getSimpleName() + " has no property \"" + name + "\".");
        }
        Row row = session.row(model, storedId, accessor);
        if (row == null) {
            return null;
        }
        if (link == null) {
            return value == null
                    ? null
                    : value(model, storedId, value, session.binding(model).get(row, accessor));
        }
        Object linked = follow(link, session.binding(model), row, storedId);
        return linked instanceof Hydration target ? complete(link.target(), target) : linked;
    }

    private @Nullable Object value(EntityModel<?> model, Object id, ValueProperty value, @Nullable Object stored) {
        Object owner = value.needsOwner(stored) ? entity(model, id) : null;
        return owner != null ? value.accessor().get(owner) : value.mapper().readNullable(stored);
    }

    /** Returns the stored ids that a link or an inverse leads to. */
    public List<Object> linkedIds(EntityModel<?> model, Object storedId, String name) {
        return session.side(Objects.requireNonNull(model.link(name), name), storedId)
                .ids();
    }

    /** Returns the entity with a stored id as the target of a link, or null if there is none. */
    @Nullable
    Object target(LinkProperty link, Object storedId) {
        Hydration hydration = findTarget(link, storedId);
        return hydration == null ? null : complete(link.target(), hydration);
    }

    /** Returns the entities of that class among some stored ids, in their order. */
    public <T> List<T> entities(EntityModel<T> model, List<Object> storedIds) {
        List<T> found = new ArrayList<>(storedIds.size());
        each(model, storedIds, false, (id, entity) -> found.add(entity));
        return found;
    }

    /** Gives the action each target of a link that exists, after its stored id. */
    void targets(LinkProperty link, List<Object> storedIds, BiConsumer<Object, Object> action) {
        each(link.target(), storedIds, link.owned, action);
    }

    private <T> void each(EntityModel<T> model, List<Object> ids, boolean owned, BiConsumer<Object, ? super T> action) {
        Binding binding = session.binding(model);
        for (int first = 0; binding.stored != null && first < ids.size(); first += READ_TOGETHER) {
            List<Object> batch =
                    ids.size() <= READ_TOGETHER ? ids : ids.subList(first, Math.min(ids.size(), first + READ_TOGETHER));
            @Nullable Row[] rows = reader.loadAll(binding.stored, batch);
            @Nullable Hydration[] found = new Hydration[rows.length];
            int expected = rows.length * Math.min(2, 1 + model.toOne.length);
            identityMap.makeRoom(expected);
            queue.ensureCapacity(expected);
            for (int i = 0; i < rows.length; i++) {
                Row row = rows[i];
                if (row != null) {
                    Hydration hydration = find(binding, row);
                    hydration.owned |= owned;
                    found[i] = hydration;
                }
            }
            completeAll();
            for (int i = 0; i < found.length; i++) {
                Hydration hydration = found[i];
                if (hydration != null) {
                    action.accept(batch.get(i), model.type().cast(hydration.entity()));
                }
            }
        }
    }

    public <T> List<T> all(EntityModel<T> model) {
        List<T> found = new ArrayList<>();
        StoredType stored = session.binding(model).stored;
        if (stored != null) {
            try (RowCursor rows = reader.rows(stored, null)) {
                for (Row row = rows.next(); row != null; row = rows.next()) {
                    found.add(entity(model, row));
                }
            }
        }
        return found;
    }

    /** Lets entities that link to this id point to an object that the caller has already. */
    void know(EntityModel<?> model, Object storedId, Object entity) {
        identityMap.put(Hydration.done(model, storedId, entity));
    }

    private @Nullable Hydration find(EntityModel<?> model, Object storedId) {
        Binding binding = session.binding(model);
        Hydration known = known(model, binding.currentId(storedId));
        if (known != null) {
            return known.model.isA(model) ? known : null;
        }
        Row row = binding.stored == null ? null : reader.load(binding.stored, storedId);
        return row == null ? null : meet(binding, row);
    }

    private Hydration find(Binding declared, Row row) {
        Hydration known = known(declared.model, declared.currentId(row.id()));
        return known != null ? known : meet(declared, row);
    }

    private @Nullable Hydration known(EntityModel<?> model, Object id) {
        Hydration met = identityMap.get(model, id);
        Object held = met != null || managed == null ? null : managed.known(model, id);
        if (held == null) {
            return met;
        }
        return Hydration.done(
                held.getClass() == model.type() ? model : session.links().modelOf(held), id, held);
    }

    private @Nullable Hydration findTarget(LinkProperty link, Object storedId) {
        Hydration hydration = find(link.target(), storedId);
        if (hydration != null && link.owned) {
            hydration.owned = true;
        }
        return hydration;
    }

    private Hydration meet(Binding declared, Row row) {
        boolean exact = declared.stored == row.type() && declared.model.concrete;
        Hydration hydration = new Hydration(
                exact ? declared.model : subclassOf(declared.model, row), declared.currentId(row.id()), row);
        identityMap.put(hydration);
        queue.add(hydration);
        return hydration;
    }

    private EntityModel<?> subclassOf(EntityModel<?> declared, Row row) {
        for (EntityModel<?> subtype : declared.subtypes) {
            if (session.binding(subtype).stored == row.type()) {
                return subtype;
            }
        }
        throw new MappingException(
                declared.describe(row.id()) + " is stored as a " + row.type().name() + ", but no"
                        + " concrete @Entity class of that name is known. Let the entity scan find it, or rename or drop it in a"
                        + " migration.");
    }

    private <T> T complete(EntityModel<T> model, Hydration wanted) {
        completeAll();
        return model.type().cast(wanted.entity());
    }

    /** Makes the objects of the entities that have been met, and of all that are loaded with them. */
    private void completeAll() {
        try {
            completeQueue();
        } catch (RuntimeException | Error e) {
            identityMap.removeAll(queue);
            throw e;
        } finally {
            queue.clear();
        }
        if (managed != null) {
            managed.settle();
        }
    }

    private void completeQueue() {
        for (int next = 0, readTo = 0; next < queue.size(); next++) {
            readTo = next == readTo ? readAhead(next) : readTo;
            convert(queue.get(next));
        }
        Hydration.instantiate(queue);
        if (managed != null) {
            for (int i = 0; i < queue.size(); i++) {
                queue.get(i).handTo(managed);
            }
            return;
        }
        for (int i = 0; i < queue.size(); i++) {
            queue.get(i).trackLinks();
            queue.get(i).rememberIfOwned(session.links().baselines());
        }
        Callbacks callbacks = session.callbacks();
        if (callbacks.has(Kind.AFTER_LOAD)) {
            queue.forEach(each -> each.replace(callbacks.call(Kind.AFTER_LOAD, each.entity())));
        }
        for (int i = 0; i < queue.size(); i++) {
            queue.get(i).joinOwners();
        }
    }

    /** Meets the targets of some neighbours in the queue that are of one class, and returns where those end. */
    private int readAhead(int from) {
        EntityModel<?> model = queue.get(from).model;
        int to = from + 1;
        while (to < Math.min(queue.size(), from + READ_TOGETHER) && queue.get(to).model == model) {
            to++;
        }
        for (int i = 0; to - from > 1 && i < model.toOne.length; i++) {
            LinkProperty link = model.toOne[i];
            if (!link.ref && !link.inverse) {
                meetTargets(link, session.binding(model), from, to);
            }
        }
        return to;
    }

    private void meetTargets(LinkProperty link, Binding owners, int from, int to) {
        Binding targets = session.binding(link.target());
        List<Object> ids = new ArrayList<>(to - from);
        // A bit for each id so far, which spares most of them the search for an equal one.
        long taken = 0;
        for (int i = from; i < to; i++) {
            Object id = owners.get(queue.get(i).row(), link.accessor);
            if (id != null && known(targets.model, targets.currentId(id)) == null) {
                long bit = 1L << id.hashCode();
                if ((taken & bit) == 0 || !ids.contains(id)) {
                    ids.add(id);
                }
                taken |= bit;
            }
        }
        if (ids.size() > 1 && targets.stored != null) {
            for (Row row : reader.loadAll(targets.stored, ids)) {
                if (row != null) {
                    find(targets, row);
                }
            }
        }
    }

    private void convert(Hydration hydration) {
        EntityModel<?> model = hydration.model;
        Binding binding = session.binding(model);
        Row row = hydration.takeRow();
        @Nullable Object[] values = binding.read(row, hydration.id);
        hydration.values = values;
        for (int i = 0; i < model.largeObjects.size(); i++) {
            LargeProperty large = model.largeObjects.get(i);
            values[large.accessor().index()] = session.largeHandles().of(large, hydration.id);
        }
        for (int i = 0; i < model.links.size(); i++) {
            LinkProperty link = model.links.get(i);
            Object linked = follow(link, binding, row, hydration.id);
            values[link.accessor.index()] = linked;
            hydration.owned |= linked != null && link.leadsToOwner();
        }
    }

    /** Returns a lazy collection, a Ref, the {@link Hydration} of a target that is loaded with its owner, or null. */
    private @Nullable Object follow(LinkProperty link, Binding binding, Row row, Object ownerId) {
        if (link.many) {
            return managed != null ? Shape.LATER : LazyCollections.of(session.links(), link, ownerId);
        }
        Object target = link.inverse ? session.side(link, ownerId).idAt(0) : binding.get(row, link.accessor);
        if (target == null) {
            return null;
        }
        if (!link.ref) {
            return findTarget(link, target);
        }
        return managed != null ? target : Refs.lazy(session.links(), link.target(), target, link);
    }
}
