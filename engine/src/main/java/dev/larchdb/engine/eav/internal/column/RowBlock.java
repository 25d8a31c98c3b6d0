package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.Leaves;
import org.jspecify.annotations.Nullable;

/**
 * The entities that have keys in one leaf, with a column for each slot that some query has wanted. The first and the last
 * may straddle leaves, and then each block has a part of them.
 */
public final class RowBlock extends LeafBlock {
    /** Stands for a value that {@link #shared} cannot give. */
    public static final Object ELSEWHERE = ColumnValues.ELSEWHERE;

    final int keys;

    /** By slot. That of the types is null if no row has a key there, as in a hierarchy of one. */
    final @Nullable ColumnValues[] columns;

    private final int weight;

    RowBlock(IdValues ids, @Nullable ColumnValues[] columns, Leaves.Stretch keys) {
        super(ids, keys);
        this.keys = keys.size();
        this.columns = columns;
        int bytes = 56 + 4 * columns.length + ids.weight();
        for (ColumnValues column : columns) {
            bytes += column == null ? 0 : column.weight();
        }
        this.weight = bytes;
    }

    @Override
    public int weight() {
        return weight;
    }

    public Object id(int row) {
        return ids.id(row);
    }

    /** Returns a value if it is at hand and immutable, null if it is missing, and else {@link #ELSEWHERE}. */
    public @Nullable Object shared(int slot, int row) {
        ColumnValues column = column(slot);
        return column == null ? ELSEWHERE : column.shared(row);
    }

    /** Returns an entity's own type in a hierarchy, or null if that may be said in the leaf before. */
    public @Nullable StoredType type(int row, StoredType any) {
        ColumnValues types = columns[StoredType.TYPE_SLOT];
        if (types != null && types.shared(row) instanceof Long number) {
            return any.catalog().entity(number);
        }
        return row == 0 && startsOpen ? null : any.root();
    }

    /**
     * Decodes the wanted values of a row, by slot, or returns null if one of them has to be looked for.
     *
     * @param next the block whose first row is the rest of this one, if there is such and it is known
     */
    @SuppressWarnings("ReferenceEquality")
    public @Nullable Object @Nullable [] values(int row, @Nullable RowBlock next, boolean[] wanted) {
        @Nullable Object[] values = new Object[wanted.length];
        for (int slot = 0; slot < wanted.length; slot++) {
            Object value = wanted[slot] ? get(slot, row) : null;
            values[slot] = value == ELSEWHERE && next != null ? next.get(slot, 0) : value;
            if (values[slot] == ELSEWHERE) {
                return null;
            }
        }
        return values;
    }

    @Nullable
    ColumnValues column(int slot) {
        return slot < columns.length ? columns[slot] : null;
    }

    private @Nullable Object get(int slot, int row) {
        ColumnValues column = column(slot);
        return column == null ? ELSEWHERE : column.get(row);
    }
}
