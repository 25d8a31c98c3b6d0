package dev.larchdb.jpa.internal.context;

import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.jpa.internal.collection.CollectionState;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import dev.larchdb.jpa.internal.slot.ToOneSlot;
import dev.larchdb.jpa.internal.slot.ValueSlot;
import jakarta.persistence.LockModeType;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One entity of a persistence context. */
public final class ManagedEntity {
    public final EntityMapping mapping;
    public final Object entity;

    /** The id in its stored form. */
    public final Object id;

    /**
     * By the places of the accessors: a value's snapshot, a link's target or that one's id, a collection's
     * {@link CollectionState}, and the version.
     */
    public final @Nullable Object[] state;

    /** Whether its row has been written. */
    public boolean stored;

    public boolean removed;

    /** Whether its row is to be updated although no attribute differs from the snapshot. */
    public boolean outdated;

    /** Whether changes to its attributes are passed over. */
    public boolean readOnly;

    public LockModeType lockMode = LockModeType.NONE;

    /** Whether its eager collections have been loaded. */
    boolean fetched;

    public ManagedEntity(EntityMapping mapping, Object entity, Object id, @Nullable Object[] state) {
        this.mapping = mapping;
        this.entity = entity;
        this.id = id;
        this.state = state;
    }

    public CollectionState collection(ToManySlot slot) {
        return (CollectionState) Objects.requireNonNull(state[slot.accessor().index()]);
    }

    /** Returns the version that the row had when it was last read or written. */
    public @Nullable Object version() {
        return mapping.version == null ? null : state[mapping.version.accessor().index()];
    }

    public void setVersion(Object version) {
        Accessor accessor = Objects.requireNonNull(mapping.version).accessor();
        state[accessor.index()] = version;
        accessor.set(entity, version);
    }

    /** Takes the values and the links to one entity as they are now for those of the row. */
    public void snapshotRow() {
        for (int i = 0; i < mapping.values.size(); i++) {
            ValueSlot slot = mapping.values.get(i);
            Object value = slot.accessor().get(entity);
            state[slot.accessor().index()] = slot.snapshot(value);
            if (stored) {
                ElementOrigins.note(this, slot, value);
            }
        }
        for (int i = 0; i < mapping.toOne.size(); i++) {
            ToOneSlot slot = mapping.toOne.get(i);
            state[slot.accessor().index()] = slot.source() != null
                    ? slot.source().apply(entity)
                    : slot.accessor().get(entity);
        }
    }

    @Override
    public String toString() {
        return mapping.describe(id);
    }
}
