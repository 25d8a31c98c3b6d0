package dev.larchdb.jpa.internal.write;

import dev.larchdb.data.mapping.internal.model.Binding;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.error.LockNotAvailableException;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.jpa.internal.context.ManagedEntity;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import dev.larchdb.jpa.internal.slot.VersionSlot;
import dev.larchdb.jpa.internal.transaction.JpaTransaction;
import jakarta.persistence.LockTimeoutException;
import jakarta.persistence.OptimisticLockException;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Holds managed entities to the versions that they were read with. */
public final class Versions {
    private Versions() {}

    /** Waits for an entity's lock, and then fails unless it is stored as the context knows it. */
    public static void lockCurrent(ManagedEntity entry, PersistenceContext context, @Nullable Duration timeout) {
        JpaTransaction transaction = context.requireTransaction("A lock");
        lock(
                transaction,
                context.read(session -> session.binding(entry.mapping.model).required()),
                entry.id,
                timeout);
        Keys keys = transaction.reading();
        Binding binding = context.read(keys, session -> session.binding(entry.mapping.model));
        VersionSlot version = entry.mapping.version;
        Row row = new EntityReader(keys)
                .load(binding.required(), entry.id, version == null ? null : binding.only(version.accessor()));
        if (row == null) {
            throw stale(entry, null, false);
        }
        Object found =
                version == null ? null : version.site().mapper().readNullable(binding.get(row, version.accessor()));
        if (version != null
                && !Objects.equals(version.stored(found), version.stored(entry.version()))
                && found != null) {
            throw stale(entry, found, true);
        }
    }

    /** A wait with a timeout of its own fails alone, and leaves the transaction open. */
    public static void lock(JpaTransaction transaction, StoredType type, Object id, @Nullable Duration timeout) {
        if (timeout == null) {
            transaction.lock(type, id);
            return;
        }
        try {
            transaction.lock(type, id, timeout);
        } catch (LockNotAvailableException e) {
            throw new LockTimeoutException(e.getMessage(), e);
        }
    }

    static OptimisticLockException stale(ManagedEntity entry, @Nullable Object found, boolean exists) {
        return new OptimisticLockException(
                entry
                        + (exists
                                ? " was read at version " + entry.version() + ", but version " + found + " is stored"
                                : " has been deleted")
                        + ". Load it again and repeat the change.",
                null,
                entry.entity);
    }
}
