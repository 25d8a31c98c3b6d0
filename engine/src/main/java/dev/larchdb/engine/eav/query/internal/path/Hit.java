package dev.larchdb.engine.eav.query.internal.path;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.column.RowBlock;
import dev.larchdb.engine.eav.internal.column.RowFinder;
import dev.larchdb.engine.eav.internal.column.RowScan;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.value.ValueForm;
import dev.larchdb.engine.internal.spill.Form;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * An entity that a query has come upon. Its values are read only if something asks for them: from a decoded leaf if there is
 * one, and else by loading it. A loop that keeps none of its entities moves one instance from each to the next.
 */
public final class Hit {
    private final QueryContext run;
    private final RowMask shape;
    private @Nullable Object id;

    /** The decoded leaf that has the entity at {@link #index}, and the next if it goes on there. */
    private @Nullable RowBlock block;

    private @Nullable RowBlock rest;
    private int index;

    /** The wanted values by slot, once one was asked for that the block cannot share. */
    private @Nullable Object @Nullable [] values;

    /** The entity as it was loaded by itself, if no block has all that was asked for. */
    private @Nullable Row row;

    /** The entity that this one has last led to. */
    private @Nullable Hit followed;

    private int moves;

    public Hit(QueryContext run, RowMask shape, Object id) {
        this.run = run;
        this.shape = shape;
        this.id = id;
        run.tick();
    }

    /** Creates the entity at which a scan stands. */
    public Hit(QueryContext run, RowMask shape, RowScan scan) {
        this.run = run;
        this.shape = shape;
        moveTo(scan);
    }

    /** Makes this the entity at which a scan stands, for a caller that knows that nobody needs the earlier one any more. */
    @SuppressWarnings("ReferenceEquality") // Storing a reference costs the collector's barrier.
    public Hit moveTo(RowScan scan) {
        forget();
        id = null;
        if (block != scan.block()) {
            block = scan.block();
        }
        rest = scan.rest();
        index = scan.row();
        return this;
    }

    /** Makes this the entity that has an id, in the same way. */
    public Hit moveTo(Object other) {
        forget();
        id = other;
        block = null;
        rest = null;
        return this;
    }

    /** Returns a number that changes with each move. */
    public int moves() {
        return moves;
    }

    public QueryContext run() {
        return run;
    }

    public Object id() {
        if (id == null) {
            id = Objects.requireNonNull(block).id(index);
        }
        return id;
    }

    /** Returns the value in a wanted slot, or null if it is missing or the entity is not of the shape's type. */
    @SuppressWarnings("ReferenceEquality")
    public @Nullable Object value(int slot) {
        RowBlock found = block();
        Object value = found == null ? RowBlock.ELSEWHERE : found.shared(slot, index);
        return value != RowBlock.ELSEWHERE ? value : unshared(slot);
    }

    /** Tells whether there is such an entity, and it is of the shape's type. */
    public boolean exists() {
        return block() != null || row() != null;
    }

    /** Returns the entity's own type, or null unless it {@link #exists()}. A scan of a hierarchy may have met any type. */
    public @Nullable StoredType type() {
        RowBlock found = block();
        StoredType type = found == null ? null : found.type(index, shape.type());
        Row loaded = type == null ? row() : null;
        return loaded == null ? type : loaded.type();
    }

    /** Returns an entity that this one leads to. It is good until the next call, which may move it. */
    @SuppressWarnings("ReferenceEquality")
    public Hit across(RowMask other, Object otherId) {
        Hit last = followed;
        if (last == null || last.shape != other) {
            followed = new Hit(run, other, otherId);
            return followed;
        }
        // Values that were decoded for another row may be mutable, and so must not be handed out again.
        return last.values == null && last.row == null && otherId.equals(last.id) ? last : last.moveTo(otherId);
    }

    private void forget() {
        moves++;
        values = null;
        row = null;
        run.tick();
    }

    private @Nullable RowBlock block() {
        RowFinder finder = block == null && row == null ? run.finder(shape) : null;
        if (finder != null) {
            block = finder.find(id());
            index = finder.row();
        }
        return block;
    }

    private @Nullable Object unshared(int slot) {
        if (values == null && row == null && block != null) {
            values = block.values(index, rest, shape.wanted());
        }
        if (values != null) {
            return values[slot];
        }
        Row loaded = row();
        return loaded == null ? null : loaded.get(slot);
    }

    private @Nullable Row row() {
        if (row == null) {
            row = run.reader().load(shape.type(), id(), shape.wanted());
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
            hit.followed = null;
            return hit.moveTo(hit.id());
        }

        @Override
        public long weigh(Hit hit) {
            return 56 + ValueForm.weighValue(hit.id());
        }

        @Override
        public void write(KeyWriter out, Hit hit) {
            ValueForm.writeValue(out, hit.id());
        }

        @Override
        public Hit read(KeyReader in) {
            return new Hit(run, shape, ValueForm.VALUE.read(in));
        }
    }
}
