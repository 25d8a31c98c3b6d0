package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.Row;
import org.jspecify.annotations.Nullable;

/** An entity that a query has come upon. Its row is read only if something asks for it. */
final class Hit {
    private final Run run;
    private final Shape shape;
    private final Object id;
    private @Nullable Row row;

    Hit(Run run, Shape shape, Object id) {
        this.run = run;
        this.shape = shape;
        this.id = id;
    }

    Hit(Run run, Shape shape, Row row) {
        this(run, shape, row.id());
        this.row = row;
    }

    Run run() {
        return run;
    }

    Object id() {
        return id;
    }

    /** Returns the wanted attributes, or null if the entity is not of the shape's type. */
    @Nullable
    Row row() {
        if (row == null) {
            row = run.reader().load(shape.type(), id, shape.wanted());
        }
        return row;
    }

    /** Lets go of the row, for an entity that is held among many. */
    Hit withoutRow() {
        row = null;
        return this;
    }
}
