package dev.larchdb.jpa.internal.operation;

import dev.larchdb.jpa.internal.context.ManagedEntity;
import dev.larchdb.jpa.internal.context.PersistenceContext;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.transaction.JpaTransaction;
import dev.larchdb.jpa.internal.write.ChangeWriter;
import dev.larchdb.jpa.internal.write.Versions;
import jakarta.persistence.LockModeType;
import jakarta.persistence.PersistenceException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The lock modes of managed entities. A pessimistic one is the entity's lock in the engine, whether for reading or writing. */
final class Locking {
    private final PersistenceContext context;
    private final ChangeWriter writer;

    Locking(PersistenceContext context, ChangeWriter writer) {
        this.context = context;
        this.writer = writer;
    }

    static boolean isPessimistic(LockModeType mode) {
        return mode.name().startsWith("PESSIMISTIC");
    }

    /** Waits for the lock of an entity that need not be managed, if the mode has one. */
    void await(EntityMapping mapping, Object id, LockModeType mode, @Nullable Duration timeout) {
        JpaTransaction transaction = context.requireTransaction("The lock mode " + mode);
        if (isPessimistic(mode)) {
            Versions.lock(
                    transaction,
                    context.read(session -> session.binding(mapping.model).required()),
                    id,
                    timeout);
        }
    }

    void lock(ManagedEntity entry, LockModeType wanted, @Nullable Duration timeout) {
        LockModeType mode = wanted == LockModeType.READ
                ? LockModeType.OPTIMISTIC
                : wanted == LockModeType.WRITE ? LockModeType.OPTIMISTIC_FORCE_INCREMENT : wanted;
        context.requireTransaction("The lock mode " + mode);
        if (strength(mode) <= strength(entry.lockMode)) {
            return;
        } else if (entry.mapping.version == null
                && mode != LockModeType.PESSIMISTIC_READ
                && mode != LockModeType.PESSIMISTIC_WRITE) {
            throw new PersistenceException("The lock mode " + mode + " needs a version, but "
                    + entry.mapping.type().getSimpleName() + " has no @Version.");
        }
        if (entry.stored && isPessimistic(mode)) {
            Versions.lockCurrent(entry, context, timeout);
        }
        if (entry.stored
                && (mode == LockModeType.PESSIMISTIC_FORCE_INCREMENT
                        || (isPessimistic(mode) && entry.lockMode == LockModeType.OPTIMISTIC_FORCE_INCREMENT))) {
            writer.raiseVersion(entry);
        }
        entry.lockMode = mode;
        context.pending.locked.add(entry);
    }

    /** Does what the optimistic modes have put off, once all changes have been written. */
    void beforeCommit() {
        for (ManagedEntity entry : context.pending.locked) {
            if (entry.stored && !entry.removed && entry.lockMode == LockModeType.OPTIMISTIC) {
                Versions.lockCurrent(entry, context, null);
            } else if (entry.stored && !entry.removed && entry.lockMode == LockModeType.OPTIMISTIC_FORCE_INCREMENT) {
                writer.raiseVersion(entry);
            }
        }
    }

    private static int strength(LockModeType mode) {
        return switch (mode) {
            case NONE -> 0;
            case READ, OPTIMISTIC -> 1;
            case WRITE, OPTIMISTIC_FORCE_INCREMENT -> 2;
            case PESSIMISTIC_READ -> 3;
            case PESSIMISTIC_WRITE -> 4;
            case PESSIMISTIC_FORCE_INCREMENT -> 5;
        };
    }
}
