package dev.larchdb.jpa.internal.context;

import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.data.mapping.internal.load.ManagedObjects;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.jpa.internal.collection.LazyAttribute;
import dev.larchdb.jpa.internal.column.CollectionForm;
import dev.larchdb.jpa.internal.column.ElementsMapper;
import dev.larchdb.jpa.internal.declaration.LifecycleEvent;
import dev.larchdb.jpa.internal.error.StandardExceptions;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.model.EntityMappings;
import dev.larchdb.jpa.internal.slot.EntityShape;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import dev.larchdb.jpa.internal.slot.ToOneSlot;
import dev.larchdb.jpa.internal.slot.ValueSlot;
import dev.larchdb.jpa.internal.transaction.JpaTransaction;
import jakarta.persistence.TransactionRequiredException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The entities of one entity manager, what is still to be written of them, and the transaction that it has joined. */
public final class PersistenceContext implements ManagedObjects {
    public final EntityMappings mappings;
    public final EntityTable entities = new EntityTable();
    public final PendingWrites pending = new PendingWrites();

    private final Deque<ManagedEntity> unfinished = new ArrayDeque<>(0);
    private final Deque<ManagedEntity> unannounced = new ArrayDeque<>(0);

    /** For a context of detached entities: what it reads through, in the thread's transaction or in the past. */
    private final @Nullable EntitySessions source;

    private @Nullable JpaTransaction transaction;

    /** The keys of the read that is under way, which the reads within it share. */
    private @Nullable Keys reading;

    public PersistenceContext(EntityMappings mappings) {
        this(mappings, null);
    }

    private PersistenceContext(EntityMappings mappings, @Nullable EntitySessions source) {
        this.mappings = mappings;
        this.source = source;
    }

    /** Returns a context that serves one load, and is then to be cleared. */
    public static PersistenceContext forDetached(EntityMappings mappings, EntitySessions source) {
        return new PersistenceContext(mappings, source);
    }

    public @Nullable JpaTransaction transaction() {
        return transaction;
    }

    public void setTransaction(@Nullable JpaTransaction joined) {
        transaction = joined;
    }

    public JpaTransaction requireTransaction(String operation) {
        if (transaction == null) {
            throw new TransactionRequiredException(
                    operation + " needs a transaction, but there is none. Run it in a @Transactional method.");
        }
        return transaction;
    }

    /** Runs work in a session that loads into this context, on the data as it is now. */
    public <R extends @Nullable Object> R read(Function<EntitySession, R> work) {
        if (reading != null || transaction != null) {
            return read(
                    reading != null
                            ? reading
                            : Objects.requireNonNull(transaction).reading(),
                    work);
        } else if (source != null) {
            return source.access().read(space -> read(Keys.of(space).unchecked(), work));
        }
        try (Snapshot snapshot = mappings.sessions().access().database().snapshot()) {
            return read(Keys.of(snapshot), work);
        }
    }

    /** Runs work in a session that loads into this context from given keys. */
    public <R extends @Nullable Object> R read(Keys keys, Function<EntitySession, R> work) {
        Keys outer = reading;
        reading = keys;
        try {
            return work.apply(sessions().open(keys, this));
        } finally {
            reading = outer;
        }
    }

    /** Returns the object for a stored id, which may be a removed one, or null if there is none of that class. */
    public @Nullable Object find(EntityMapping mapping, Object storedId) {
        ManagedEntity entry = entities.get(mapping, storedId);
        if (entry != null) {
            return mapping.type().isInstance(entry.entity) ? entry.entity : null;
        }
        return this.<@Nullable Object>read(session -> session.loader().entity(mapping.model, storedId));
    }

    /** Returns the stored id of an entity, managed or not, or null if it has none yet. */
    public @Nullable Object idOf(Object entity) {
        ManagedEntity entry = entities.of(entity);
        return entry != null ? entry.id : mappings.ofObject(entity).id.storedId(entity);
    }

    /**
     * Loads the eager collections of an entity that the application has asked for, and of those that it leads to eagerly.
     * One that was loaded only because every target is, leaves its own alone, as a proxy would.
     */
    public void fetchEager(@Nullable Object result) {
        EntityMapping mapping =
                result == null || !mappings.hasEagerCollections() ? null : mappings.find(result.getClass());
        if (result == null || mapping == null || !mapping.eager) {
            return;
        }
        for (Deque<Object> queue = new ArrayDeque<>(List.of(result)); !queue.isEmpty(); ) {
            ManagedEntity entry = entities.of(queue.remove());
            if (entry != null && !entry.fetched && entry.mapping.eager) {
                entry.fetched = true;
                for (ToOneSlot slot : entry.mapping.toOne) {
                    Stream.ofNullable(slot.isEager() ? slot.accessor().get(entry.entity) : null)
                            .forEach(queue::add);
                }
                for (ToManySlot slot : entry.mapping.toMany) {
                    if (slot.site().relation().eager()) {
                        entry.collection(slot).before().stream()
                                .filter(Objects::nonNull)
                                .forEach(queue::add);
                    }
                }
            }
        }
    }

    /** Gives a managed entity the state that is stored, and tells whether there is any. */
    public boolean reload(ManagedEntity entry) {
        @Nullable
        Object[] values = this.<@Nullable Object @Nullable []>read(
                session -> session.loader().values(entry.mapping.model, entry.id));
        if (values != null) {
            ((EntityShape) entry.mapping.model.shape).fill(entry.entity, values);
            System.arraycopy(values, 0, entry.state, 0, values.length);
            entry.outdated = false;
            entry.fetched = false;
            unfinished.add(entry);
            settle();
        }
        return values != null;
    }

    public void detach(ManagedEntity entry) {
        entities.remove(entry);
        pending.forget(entry);
    }

    public void clear() {
        entities.clear();
        pending.clear();
    }

    @Override
    public @Nullable Object known(EntityModel<?> model, Object storedId) {
        ManagedEntity entry = entities.get(mappings.of(model), storedId);
        return entry == null ? null : entry.entity;
    }

    @Override
    public void loaded(EntityModel<?> model, Object storedId, Object entity, @Nullable Object[] values) {
        ManagedEntity entry = new ManagedEntity(mappings.of(model), entity, storedId, values);
        entry.stored = true;
        entities.add(entry);
        if (entry.mapping.needsFinishing) {
            unfinished.add(entry);
        }
    }

    /** A setter or a callback may load more, and that load then finishes what is left of this one. */
    @Override
    public void settle() {
        for (ManagedEntity next = unfinished.poll(); next != null; next = unfinished.poll()) {
            try {
                finish(next);
            } catch (RuntimeException | Error e) {
                detach(next);
                unfinished.forEach(this::detach);
                unfinished.clear();
                throw e;
            }
        }
        for (ManagedEntity next = unannounced.poll(); next != null; next = unannounced.poll()) {
            next.mapping.callbacks.fire(LifecycleEvent.POST_LOAD, next.entity);
        }
    }

    private EntitySessions sessions() {
        return source == null ? mappings.sessions() : source;
    }

    private void finish(ManagedEntity entry) {
        EntityMapping mapping = entry.mapping;
        @Nullable Object[] state = entry.state;
        for (int i = 0; i < mapping.derived.size(); i++) {
            mapping.derived.get(i).fill(entry.entity, entry.id, state);
        }
        for (int i = 0; i < mapping.values.size(); i++) {
            ValueSlot slot = mapping.values.get(i);
            int index = slot.accessor().index();
            if (state[index] instanceof ElementsMapper.Undecoded undecoded) {
                state[index] = slot.mapper().decode(undecoded.stored(), (type, id) -> find(mappings.of(type), id));
                slot.accessor().set(entry.entity, state[index]);
            }
            Object value = state[index];
            state[index] = slot.snapshot(value);
            ElementOrigins.note(entry, slot, value);
        }
        for (int i = 0; i < mapping.toOne.size(); i++) {
            ToOneSlot slot = mapping.toOne.get(i);
            if (slot.source() != null) {
                state[slot.accessor().index()] = slot.source().apply(entry.entity);
            }
        }
        for (int i = 0; i < mapping.toMany.size(); i++) {
            ToManySlot slot = mapping.toMany.get(i);
            state[slot.accessor().index()] = LazyAttribute.install(entry.entity, slot, same -> members(entry, same));
        }
        if (mapping.callbacks.has(LifecycleEvent.POST_LOAD)) {
            unannounced.add(entry);
        }
    }

    /** The collection of a detached entity loads into a context of its own, in which its members lead back to it. */
    private Object members(ManagedEntity owner, ToManySlot slot) {
        PersistenceContext context = this;
        if (!entities.holds(owner)) {
            context = forDetached(mappings, sessions());
            context.entities.add(owner);
        }
        try {
            Object members = context.read(session -> StoredMembers.read(session, mappings, owner, slot));
            if (!slot.site().relation().eager()) {
                CollectionForm.elementsOf(members).forEach(context::fetchEager);
            }
            return members;
        } catch (LarchException e) {
            throw StandardExceptions.of(e);
        } finally {
            if (context != this) {
                context.clear();
            }
        }
    }
}
