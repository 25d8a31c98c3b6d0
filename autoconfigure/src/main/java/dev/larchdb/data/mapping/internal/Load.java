package dev.larchdb.data.mapping.internal;

import dev.larchdb.data.mapping.internal.Callbacks.Kind;
import dev.larchdb.data.mapping.internal.value.Accessor;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.read.RowCursor;
import dev.larchdb.engine.internal.space.Keys;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/**
 * Makes fresh objects from one snapshot or transaction. Within a load, an entity is one object.
 *
 * <p>Links to one entity are followed breadth first through a queue, so no chain is too long for the stack.
 */
public final class Load {
    private static final int READ_TOGETHER = 32;

    private final Entities entities;
    private final Catalog catalog;
    private final EntityReader reader;
    private final Met met = new Met();
    private final ArrayList<Loading> queue = new ArrayList<>();

    Load(Entities entities, Keys keys) {
        this.entities = entities;
        this.catalog = Catalog.of(keys);
        this.reader = new EntityReader(keys);
    }

    /** Returns the entity with a stored id, or null if there is none of that class. */
    public <T> @Nullable T entity(EntityModel<T> model, Object storedId) {
        Loading loading = find(model, storedId);
        return loading == null ? null : complete(model, loading);
    }

    /** Returns the entity of a row that has been read whole. */
    public <T> T entity(EntityModel<T> model, Row row) {
        return complete(model, find(binding(model), row));
    }

    /** Returns one property of an entity, and reads no other unless its value depends on the object. */
    public @Nullable Object property(EntityModel<?> model, Object storedId, String name) {
        for (LargeProperty large : model.largeObjects) {
            if (large.accessor().property().getName().equals(name)) {
                return large.handle(entities, storedId);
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
        Row row = row(model, storedId, accessor);
        if (row == null) {
            return null;
        }
        if (link == null) {
            return value == null
                    ? null
                    : value(model, storedId, value, binding(model).get(row, accessor));
        }
        Object linked = follow(link, binding(model), row, storedId);
        return linked instanceof Loading target ? complete(link.target(), target) : linked;
    }

    private @Nullable Object value(EntityModel<?> model, Object id, ValueProperty value, @Nullable Object stored) {
        Object owner = value.needsOwner(stored) ? entity(model, id) : null;
        return owner != null ? value.accessor().get(owner) : value.mapper().readNullable(stored);
    }

    /** Returns the stored ids that a link or an inverse leads to. */
    public List<Object> linkedIds(EntityModel<?> model, Object storedId, String name) {
        return side(Objects.requireNonNull(model.link(name), name), storedId).ids();
    }

    /** Returns the entity with a stored id as the target of a link, or null if there is none. */
    @Nullable
    Object target(LinkProperty link, Object storedId) {
        Loading loading = findTarget(link, storedId);
        return loading == null ? null : complete(link.target(), loading);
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
        Binding binding = binding(model);
        for (int first = 0; binding.stored != null && first < ids.size(); first += READ_TOGETHER) {
            List<Object> batch =
                    ids.size() <= READ_TOGETHER ? ids : ids.subList(first, Math.min(ids.size(), first + READ_TOGETHER));
            @Nullable Row[] rows = reader.loadAll(binding.stored, batch);
            @Nullable Loading[] found = new Loading[rows.length];
            int expected = rows.length * Math.min(2, 1 + model.toOne.length);
            met.makeRoom(expected);
            queue.ensureCapacity(expected);
            for (int i = 0; i < rows.length; i++) {
                Row row = rows[i];
                if (row != null) {
                    Loading loading = find(binding, row);
                    loading.owned |= owned;
                    found[i] = loading;
                }
            }
            completeAll();
            for (int i = 0; i < found.length; i++) {
                Loading loading = found[i];
                if (loading != null) {
                    action.accept(batch.get(i), model.type().cast(loading.entity()));
                }
            }
        }
    }

    <T> List<T> all(EntityModel<T> model) {
        List<T> found = new ArrayList<>();
        StoredType stored = binding(model).stored;
        if (stored != null) {
            try (RowCursor rows = reader.rows(stored, null)) {
                for (Row row = rows.next(); row != null; row = rows.next()) {
                    found.add(entity(model, row));
                }
            }
        }
        return found;
    }

    boolean exists(EntityModel<?> model, Object storedId) {
        StoredType stored = binding(model).stored;
        return stored != null && reader.exists(stored, storedId);
    }

    long count(EntityModel<?> model) {
        StoredType stored = binding(model).stored;
        return stored == null ? 0 : reader.count(stored);
    }

    /** Reads one property of a row. */
    @Nullable
    Row row(EntityModel<?> model, Object storedId, Accessor only) {
        Binding binding = binding(model);
        return binding.stored == null ? null : reader.load(binding.stored, storedId, binding.only(only));
    }

    LinkSide side(LinkProperty link, Object ownerId) {
        return new LinkSide(reader, binding(link.owner), link, ownerId);
    }

    /** Lets entities that link to this id point to an object that the caller has already. */
    void know(EntityModel<?> model, Object storedId, Object entity) {
        met.put(Loading.done(model, storedId, entity));
    }

    Binding binding(EntityModel<?> model) {
        return entities.binding(model, catalog);
    }

    private @Nullable Loading find(EntityModel<?> model, Object storedId) {
        Binding binding = binding(model);
        Loading known = met.get(model, binding.currentId(storedId));
        if (known != null) {
            return known.model.isA(model) ? known : null;
        }
        Row row = binding.stored == null ? null : reader.load(binding.stored, storedId);
        return row == null ? null : meet(binding, row);
    }

    private Loading find(Binding declared, Row row) {
        Loading known = met.get(declared.model, declared.currentId(row.id()));
        return known != null ? known : meet(declared, row);
    }

    private @Nullable Loading findTarget(LinkProperty link, Object storedId) {
        Loading loading = find(link.target(), storedId);
        if (loading != null && link.owned) {
            loading.owned = true;
        }
        return loading;
    }

    private Loading meet(Binding declared, Row row) {
        boolean exact = declared.stored == row.type() && declared.model.concrete;
        Loading loading = new Loading(
                exact ? declared.model : subclassOf(declared.model, row), declared.currentId(row.id()), row);
        met.put(loading);
        queue.add(loading);
        return loading;
    }

    private EntityModel<?> subclassOf(EntityModel<?> declared, Row row) {
        for (EntityModel<?> subtype : declared.subtypes) {
            if (binding(subtype).stored == row.type()) {
                return subtype;
            }
        }
        throw new MappingException(
                declared.describe(row.id()) + " is stored as a " + row.type().name() + ", but no"
                        + " concrete @Entity class of that name is known. Let the entity scan find it, or rename or drop it in a"
                        + " migration.");
    }

    private <T> T complete(EntityModel<T> model, Loading wanted) {
        completeAll();
        return model.type().cast(wanted.entity());
    }

    /** Makes the objects of the entities that have been met, and of all that are loaded with them. */
    private void completeAll() {
        for (int next = 0; next < queue.size(); next++) {
            convert(queue.get(next));
        }
        Loading.instantiate(queue);
        for (int i = 0; i < queue.size(); i++) {
            queue.get(i).rememberIfOwned(entities.baselines());
        }
        Callbacks callbacks = entities.callbacks();
        if (callbacks.has(Kind.AFTER_LOAD)) {
            queue.forEach(each -> each.replace(callbacks.call(Kind.AFTER_LOAD, each.entity())));
        }
        for (int i = 0; i < queue.size(); i++) {
            queue.get(i).joinOwners();
        }
        queue.clear();
    }

    private void convert(Loading loading) {
        EntityModel<?> model = loading.model;
        Binding binding = binding(model);
        Row row = loading.takeRow();
        @Nullable Object[] values = binding.read(row, loading.id);
        loading.values = values;
        for (int i = 0; i < model.largeObjects.size(); i++) {
            LargeProperty large = model.largeObjects.get(i);
            values[large.accessor().index()] = large.handle(entities, loading.id);
        }
        for (int i = 0; i < model.links.size(); i++) {
            LinkProperty link = model.links.get(i);
            Object linked = follow(link, binding, row, loading.id);
            values[link.accessor.index()] = linked;
            loading.owned |= linked != null && link.leadsToOwner();
        }
    }

    /** Returns a lazy collection, a Ref, the {@link Loading} of a target that is loaded with its owner, or null. */
    private @Nullable Object follow(LinkProperty link, Binding binding, Row row, Object ownerId) {
        if (link.many) {
            return new Members(entities, link, ownerId).newCollection();
        }
        Object target = link.inverse ? side(link, ownerId).idAt(0) : binding.get(row, link.accessor);
        if (target == null) {
            return null;
        }
        return link.ref ? entities.ref(link.target(), target, link) : findTarget(link, target);
    }
}
