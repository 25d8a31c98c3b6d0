package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.StoredEntity;

/** An entity type with the attributes that a query needs of it. It is filled before the first entity is read. */
final class Shape {
    private final Scope scope;
    private final boolean[] wanted;

    Shape(Scope scope) {
        this.scope = scope;
        this.wanted = new boolean[scope.type().slots()];
    }

    Scope scope() {
        return scope;
    }

    StoredEntity type() {
        return scope.type();
    }

    boolean[] wanted() {
        return wanted;
    }

    Shape want(Field field) {
        if (field.inRow()) {
            wanted[field.slot()] = true;
        }
        return this;
    }

    Shape want(Step step) {
        if (step.inRow()) {
            wanted[step.link().attribute().slot()] = true;
        }
        return this;
    }
}
