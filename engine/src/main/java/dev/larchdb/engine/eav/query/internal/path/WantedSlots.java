package dev.larchdb.engine.eav.query.internal.path;

import dev.larchdb.engine.eav.internal.catalog.StoredType;

/** An entity type with the attributes that a query needs of it. It is filled before the first entity is read. */
public final class WantedSlots {
    private final EntityScope scope;
    private final boolean[] wanted;

    public WantedSlots(EntityScope scope) {
        this.scope = scope;
        this.wanted = new boolean[scope.type().slots()];
    }

    public EntityScope scope() {
        return scope;
    }

    public StoredType type() {
        return scope.type();
    }

    public boolean[] wanted() {
        return wanted;
    }

    /** Tells whether any attribute is wanted, so that rows will be read. */
    public boolean wantsAny() {
        for (boolean slot : wanted) {
            if (slot) {
                return true;
            }
        }
        return false;
    }

    public WantedSlots want(Field field) {
        if (field.inRow()) {
            wanted[field.slot()] = true;
        }
        return this;
    }

    public WantedSlots want(Step step) {
        if (step.inRow()) {
            wanted[step.link().attribute().slot()] = true;
        }
        return this;
    }
}
