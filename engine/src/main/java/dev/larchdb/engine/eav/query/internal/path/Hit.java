package dev.larchdb.engine.eav.query.internal.path;

import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.internal.spill.Form;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import org.jspecify.annotations.Nullable;

/** An entity that a query has come upon. Its row is read only if something asks for it. */
public final class Hit {
    private final QueryContext run;
    private final RowMask shape;
    private final Object id;
    private @Nullable Row row;

    public Hit(QueryContext run, RowMask shape, Object id) {
        this.run = run;
        this.shape = shape;
        this.id = id;
        run.tick();
    }

    public Hit(QueryContext run, RowMask shape, Row row) {
        this(run, shape, row.id());
        this.row = row;
    }

    public QueryContext run() {
        return run;
    }

    public Object id() {
        return id;
    }

    /** Returns the wanted attributes, or null if the entity is not of the shape's type. */
    public @Nullable Row row() {
        if (row == null) {
            row = run.reader().load(shape.type(), id, shape.wanted());
        }
        return row;
    }

    /** Returns another entity of the same query and shape. */
    public Hit withId(Object other) {
        return new Hit(run, shape, other);
    }

    /** Holds and spills entities as their ids, so that their rows are read again. */
    public record ById(QueryContext run, RowMask shape) implements Form<Hit> {
        @Override
        public Hit held(Hit hit) {
            hit.row = null;
            return hit;
        }

        @Override
        public long weigh(Hit hit) {
            return 32 + ValueForm.weighValue(hit.id);
        }

        @Override
        public void write(KeyWriter out, Hit hit) {
            ValueForm.writeValue(out, hit.id);
        }

        @Override
        public Hit read(KeyReader in) {
            return new Hit(run, shape, ValueForm.VALUE.read(in));
        }
    }
}
