package dev.larchdb.engine.eav.internal.write;

import dev.larchdb.engine.eav.internal.catalog.IndexColumn;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.eav.internal.value.Codec;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The values that more than one entity has in a unique index: the first few by name, and how many there are. */
public final class Duplicates {
    private static final int NAMED = 10;

    private final List<String> named = new ArrayList<>();
    private long count;

    private Duplicates() {}

    public static Duplicates find(Keys keys, StoredIndex index) {
        Duplicates found = new Duplicates();
        byte[] previous = {};
        int previousEnd = 0;
        try (Cursor cursor = Ranges.under(keys, index.prefix())) {
            while (cursor.next()) {
                byte[] key = cursor.copyKey();
                int end = index.idOffset(key, key.length);
                if (Arrays.equals(previous, 0, previousEnd, key, 0, end) && !hasNull(index, key)) {
                    found.add(keys, index, previous, Arrays.copyOfRange(key, end, key.length), end);
                } else {
                    previous = key;
                    previousEnd = end;
                }
            }
        }
        return found;
    }

    public boolean any() {
        return count > 0;
    }

    @Override
    public String toString() {
        return String.join("; ", named) + (count > named.size() ? "; and " + (count - named.size()) + " more" : "");
    }

    private void add(Keys keys, StoredIndex index, byte[] firstKey, byte[] second, int idOffset) {
        StoredType type = index.owner();
        byte[] first = Arrays.copyOfRange(firstKey, idOffset, firstKey.length);
        EncodedRow row = EncodedRow.read(keys, type, first);
        for (IndexEntry entry : row == null ? List.<IndexEntry>of() : IndexEntry.of(index, row, new KeyWriter())) {
            if (Arrays.equals(entry.key, firstKey)
                    && (!entry.cut || IndexWriter.holds(keys, index, second, entry))
                    && count++ < NAMED) {
                named.add(type.describe(first) + " and " + type.describe(second) + " both have "
                        + entry.describeValues());
            }
        }
    }

    private static boolean hasNull(StoredIndex index, byte[] key) {
        int at = index.prefix().length;
        for (IndexColumn column : index.columns()) {
            if (key[at] == Codec.NULL) {
                return true;
            }
            at = column.end(key, at, key.length);
        }
        return false;
    }
}
