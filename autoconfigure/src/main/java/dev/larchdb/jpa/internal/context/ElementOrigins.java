package dev.larchdb.jpa.internal.context;

import dev.larchdb.data.mapping.internal.tracking.WeakIdentityMap;
import dev.larchdb.jpa.internal.slot.ValueSlot;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * What each element collection held when it was last read or written, for as long as it lives. A merge takes from a detached one
 * only what has been changed in it since.
 */
public final class ElementOrigins {
    /** A collection may be passed on to another entity or attribute, where its past counts for nothing. */
    private record Origin(ValueSlot slot, Object owner, Object snapshot) {}

    private static final WeakIdentityMap<Origin> ORIGINS = new WeakIdentityMap<>();

    private ElementOrigins() {}

    static void note(ManagedEntity owner, ValueSlot slot, @Nullable Object collection) {
        Object snapshot = owner.state[slot.accessor().index()];
        if (slot.isCollection() && collection != null && snapshot != null && isOwn(collection)) {
            ORIGINS.put(collection, new Origin(slot, owner.id, snapshot));
        }
    }

    /** Returns the snapshot of a collection, or null unless it was read from or written to that attribute of that entity. */
    @SuppressWarnings("ReferenceEquality") // A slot is what it is.
    public static @Nullable Object of(ManagedEntity owner, ValueSlot slot, @Nullable Object collection) {
        Origin origin = collection == null || !slot.isCollection() ? null : ORIGINS.get(collection);
        return origin != null && origin.slot == slot && origin.owner.equals(owner.id) ? origin.snapshot : null;
    }

    /** Any other may be a constant, such as {@code Set.of()}, whose next assignment is a change all the same. */
    private static boolean isOwn(Object collection) {
        return collection instanceof ArrayList
                || collection instanceof HashSet
                || collection instanceof TreeSet
                || collection instanceof HashMap
                || collection instanceof TreeMap;
    }
}
