package dev.larchdb.engine.eav.internal.column;

import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.internal.space.Leaves;
import dev.larchdb.engine.internal.spill.Reservation;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes the {@link RowBlock}s that have the wanted slots of a hierarchy, and keeps the columns that others have wanted. */
final class RowBlockDecoder implements Leaves.Decoder<RowBlock> {
    private static final Codec TYPE_NUMBERS = Codec.of(ValueType.Scalar.LONG);

    private final StoredType type;
    private final @Nullable Codec[] codecs;
    private final int[] slots;
    private final Reservation memory;
    private final @Nullable Interner[] interners;

    RowBlockDecoder(StoredType type, boolean[] wanted, Reservation memory) {
        this.type = type;
        this.codecs = type.codecs();
        this.memory = memory;
        this.interners = new Interner[codecs.length];
        int[] all = new int[wanted.length];
        int count = 0;
        for (int slot = 0; slot < wanted.length; slot++) {
            if (wanted[slot] && codecs[slot] != null) {
                all[count++] = slot;
            }
        }
        this.slots = Arrays.copyOf(all, count);
    }

    /** Returns the last slot that is read, which without any that is wanted is the type's. */
    int lastSlot() {
        return slots.length == 0 ? StoredType.TYPE_SLOT : slots[slots.length - 1];
    }

    @Override
    public @Nullable RowBlock reuse(Leaves.Decoded kept) {
        if (!(kept instanceof RowBlock block) || !block.ids.suits(type.idCodec())) {
            return null;
        }
        for (int slot : slots) {
            if (!has(block.columns, slot)) {
                return null;
            }
        }
        return block;
    }

    @Override
    public RowBlock decode(Leaves.Stretch keys, Leaves.@Nullable Decoded kept) {
        @Nullable ColumnValues[] known = kept instanceof RowBlock block ? block.columns : new ColumnValues[0];
        @Nullable ColumnValues[] columns = Arrays.copyOf(known, Math.max(known.length, codecs.length));
        EncodedValues.@Nullable Builder[] builders = new EncodedValues.Builder[codecs.length];
        for (int slot : slots) {
            builders[slot] = has(known, slot) ? null : new EncodedValues.Builder(Objects.requireNonNull(codecs[slot]));
        }
        IdValues ids = gather(keys, builders);
        for (int slot = 0; slot < builders.length; slot++) {
            EncodedValues.Builder builder = builders[slot];
            if (builder != null) {
                columns[slot] = builder.values(ids.size(), interner(slot));
            }
        }
        return new RowBlock(ids, columns, keys);
    }

    /** Hands each key's value to the builder of its slot, and returns the ids. */
    private IdValues gather(Leaves.Stretch keys, EncodedValues.@Nullable Builder[] builders) {
        EncodedValues.Builder ids = new EncodedValues.Builder(type.idCodec());
        KeyReader in = new KeyReader(type.rowPrefix());
        int start = type.rowPrefix().length;
        int slot = 0;
        for (int i = 0; i < keys.size(); i++) {
            byte[] key = keys.key(i);
            int length = keys.length();
            int sameId = ids.lastAt(key, start, length);
            in.reset(key, start + sameId, length);
            if (sameId == 0) {
                type.idCodec().read(in);
                ids.set(ids.size(), key, start, in.position());
            }
            slot = (int) in.longValue();
            if (i == 0 && keys.startsLeaf()) {
                setElsewhere(builders, 0, 0, slot);
            }
            if (slot == StoredType.TYPE_SLOT && builders[slot] == null) {
                builders[slot] = new EncodedValues.Builder(TYPE_NUMBERS);
            }
            EncodedValues.Builder builder = slot >= 0 && slot < builders.length ? builders[slot] : null;
            if (builder != null && in.peek() == EncodedRow.CHUNKED) {
                builder.setElsewhere(ids.size() - 1);
            } else if (builder != null) {
                builder.set(ids.size() - 1, key, in.position(), length);
            }
        }
        if (keys.size() > 0 && keys.endsLeaf()) {
            setElsewhere(builders, ids.size() - 1, slot + 1, builders.length);
        }
        return ids.ids();
    }

    /** Notes that some slots of a row at the leaf's edge would lie beyond it. */
    private static void setElsewhere(EncodedValues.@Nullable Builder[] builders, int row, int from, int to) {
        for (int slot = from; slot < Math.min(to, builders.length); slot++) {
            EncodedValues.Builder builder = builders[slot];
            if (builder != null) {
                builder.setElsewhere(row);
            }
        }
    }

    private Interner interner(int slot) {
        Interner interner = interners[slot];
        if (interner == null) {
            interner = new Interner(memory);
            interners[slot] = interner;
        }
        return interner;
    }

    private boolean has(@Nullable ColumnValues[] columns, int slot) {
        ColumnValues column = slot < columns.length ? columns[slot] : null;
        return column != null && column.suits(Objects.requireNonNull(codecs[slot]));
    }
}
