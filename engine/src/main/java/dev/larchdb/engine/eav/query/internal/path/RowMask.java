package dev.larchdb.engine.eav.query.internal.path;

import dev.larchdb.engine.eav.internal.catalog.StoredType;

/** All that reading a row needs to know: the type of its entity, and which of its slots to decode. */
public class RowMask {
    private final StoredType type;
    private final boolean[] wanted;

    RowMask(StoredType type) {
        this.type = type;
        this.wanted = new boolean[type.slots()];
    }

    public final StoredType type() {
        return type;
    }

    public final boolean[] wanted() {
        return wanted;
    }

    /** Tells whether any attribute is wanted, so that rows will be read. */
    public final boolean wantsAny() {
        for (boolean slot : wanted) {
            if (slot) {
                return true;
            }
        }
        return false;
    }
}
