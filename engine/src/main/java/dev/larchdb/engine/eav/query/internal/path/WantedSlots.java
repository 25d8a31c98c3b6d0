package dev.larchdb.engine.eav.query.internal.path;

/** An entity type with the attributes that a query needs of it. It is filled before the first entity is read. */
public final class WantedSlots extends RowMask {
    private final EntityScope scope;

    public WantedSlots(EntityScope scope) {
        super(scope.type());
        this.scope = scope;
    }

    public EntityScope scope() {
        return scope;
    }

    public WantedSlots want(Field field) {
        if (field.inRow()) {
            wanted()[field.slot()] = true;
        }
        return this;
    }

    public WantedSlots want(Step step) {
        if (step.inRow()) {
            wanted()[step.link().attribute().slot()] = true;
        }
        return this;
    }
}
