package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Leaves;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.spill.Reservation;
import dev.larchdb.engine.internal.spill.Scratch;
import dev.larchdb.engine.item.internal.KeyWriter;
import org.jspecify.annotations.Nullable;

/** Finds many entities of one type by their ids, for one query. To a transaction, each is a range of its own. */
public final class RowFinder {
    private final StoredType type;
    private final Leaves<RowBlock> leaves;
    private final BlockDirectory<RowBlock> directory;
    private final SoughtId sought;
    private final int lastSlot;
    private int row;

    private RowFinder(StoredType type, Leaves<RowBlock> leaves, int lastSlot, Reservation memory) {
        this.type = type;
        this.leaves = leaves;
        this.directory = new BlockDirectory<>(leaves, memory);
        this.sought = new SoughtId(type.rowPrefix(), type.idCodec());
        this.lastSlot = lastSlot;
    }

    /** Returns a finder, or null if the type's keys lie in no leaves. */
    public static @Nullable RowFinder open(Keys keys, StoredType type, boolean[] wanted, Scratch scratch) {
        RowBlockDecoder decoder = new RowBlockDecoder(type, wanted, scratch.reservation());
        Leaves<RowBlock> leaves = keys.leaves(type.rowPrefix(), decoder);
        return leaves == null ? null : new RowFinder(type, leaves, decoder.lastSlot(), scratch.reservation());
    }

    /**
     * Returns a block that has the entity at {@link #row()}. Null says nothing about the entity: it is for the caller to
     * load it, or to find that there is none of this type.
     */
    public @Nullable RowBlock find(Object id) {
        BlockDirectory.Entry<RowBlock> entry = directory.find(sought.set(id));
        if (entry == null) {
            return null;
        }
        RowBlock block = entry.block;
        row = entry.denseRow(sought);
        if (row < 0) {
            row = block.ids.rank(sought);
            if (row == block.size || !block.ids.is(row, sought)) {
                return null;
            }
        }
        if (type.parent() != null) {
            StoredType own = block.type(row, type);
            if (own == null || !own.isA(type)) {
                return null;
            }
        }
        leaves.countReads(1);
        if (leaves.isChecked() && entry.visit(row)) {
            noteRead(block);
        }
        return block;
    }

    public int row() {
        return row;
    }

    /** Notes the slots up to the last that is wanted, or all if none of those is there to show that the entity exists. */
    @SuppressWarnings("ReferenceEquality")
    private void noteRead(RowBlock block) {
        byte[] from = sought.key().toBytes();
        Object last = block.shared(lastSlot, row);
        leaves.noteRead(
                from,
                last == null || last == RowBlock.ELSEWHERE
                        ? Ranges.end(from)
                        : new KeyWriter().raw(from).longValue(lastSlot + 1L).toBytes());
    }
}
