package dev.larchdb.engine.eav.internal.write;

import dev.larchdb.engine.eav.internal.catalog.IndexColumn;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.eav.internal.value.Display;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** One key that an entity has in an index, with the values that it was made of. */
public final class IndexEntry {
    static final Comparator<IndexEntry> BY_KEY = (a, b) -> Arrays.compareUnsigned(a.key, b.key);

    public final byte[] key;
    final int idOffset;
    final boolean cut;
    final boolean hasNull;

    private final StoredIndex index;
    private final @Nullable Object[] values;

    private IndexEntry(StoredIndex index, @Nullable Object[] values, byte[] id, KeyWriter scratch) {
        this.index = index;
        this.values = values;
        boolean whole = true;
        boolean anyNull = false;
        scratch.truncate(0).raw(index.prefix());
        for (int i = 0; i < values.length; i++) {
            whole &= index.columns().get(i).append(scratch, values[i]);
            anyNull |= values[i] == null;
        }
        this.cut = !whole;
        this.hasNull = anyNull;
        this.idOffset = scratch.length();
        this.key = scratch.raw(id).toBytes();
    }

    /** Returns an entity's distinct entries, sorted by key: one for each combination of its columns' values. */
    public static List<IndexEntry> of(StoredIndex index, EncodedRow row, KeyWriter scratch) {
        List<IndexColumn> columns = index.columns();
        List<List<@Nullable Object>> choices = new ArrayList<>(columns.size());
        for (IndexColumn column : columns) {
            StoredAttribute attribute = index.owner().inSlot(column.valuePath().slot());
            choices.add(column.valuePath().values(attribute == null ? row.idValue() : row.value(attribute)));
        }
        int[] chosen = new int[columns.size()];
        if (!index.multiValued()) {
            return List.of(new IndexEntry(index, pick(choices, chosen), row.id(), scratch));
        }
        TreeSet<IndexEntry> entries = new TreeSet<>(BY_KEY);
        do {
            entries.add(new IndexEntry(index, pick(choices, chosen), row.id(), scratch));
        } while (advance(choices, chosen));
        return List.copyOf(entries);
    }

    /** Tells whether the values are equal in full, which equal keys leave open if they are cut. */
    boolean hasSameValues(IndexEntry other) {
        return Arrays.equals(wholeValues(), other.wholeValues());
    }

    public String describeValues() {
        return Display.value(values.length == 1 ? values[0] : Arrays.asList(values));
    }

    private byte[] wholeValues() {
        KeyWriter whole = new KeyWriter();
        for (int i = 0; i < values.length; i++) {
            index.columns().get(i).appendWhole(whole, values[i]);
        }
        return whole.toBytes();
    }

    private static @Nullable Object[] pick(List<List<@Nullable Object>> choices, int[] chosen) {
        @Nullable Object[] values = new Object[chosen.length];
        for (int i = 0; i < chosen.length; i++) {
            values[i] = choices.get(i).get(chosen[i]);
        }
        return values;
    }

    private static boolean advance(List<List<@Nullable Object>> choices, int[] chosen) {
        for (int i = 0; i < chosen.length; i++) {
            if (++chosen[i] < choices.get(i).size()) {
                return true;
            }
            chosen[i] = 0;
        }
        return false;
    }
}
