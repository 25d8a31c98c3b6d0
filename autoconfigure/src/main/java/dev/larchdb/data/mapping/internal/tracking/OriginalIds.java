package dev.larchdb.data.mapping.internal.tracking;

import org.jspecify.annotations.Nullable;

/**
 * The stored id under which an object got members that can belong to only one entity. An object that is saved under
 * another id is a copy, through whichever template it is saved.
 */
public final class OriginalIds {
    private static final WeakIdentityMap<Object> IDS = new WeakIdentityMap<>();

    private OriginalIds() {}

    public static void note(Object entity, Object id) {
        // A record's id cannot change.
        if (!(entity instanceof Record)) {
            IDS.put(entity, id);
        }
    }

    public static @Nullable Object of(Object entity) {
        return IDS.get(entity);
    }
}
