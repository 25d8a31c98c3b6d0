package dev.larchdb.jpa.internal.context;

import jakarta.persistence.LockModeType;
import java.util.LinkedHashSet;
import java.util.Set;

/** What a persistence context has been asked to do, and has not done yet. Each is in the order of the asking. */
public final class PendingWrites {
    public final Set<ManagedEntity> inserts = new LinkedHashSet<>(0);
    public final Set<ManagedEntity> deletes = new LinkedHashSet<>(0);

    /** Inserted entities that must have a link which only their owner's collection can give them. */
    public final Set<ManagedEntity> awaitingOwner = new LinkedHashSet<>(0);

    /** The entities that have a lock mode. */
    public final Set<ManagedEntity> locked = new LinkedHashSet<>(0);

    void forget(ManagedEntity entry) {
        inserts.remove(entry);
        deletes.remove(entry);
    }

    void clear() {
        inserts.clear();
        deletes.clear();
    }

    /** Lets go of what lasts for one transaction. */
    public void endTransaction() {
        locked.forEach(entry -> entry.lockMode = LockModeType.NONE);
        locked.clear();
        awaitingOwner.clear();
    }
}
