package dev.larchdb.engine.eav.internal.check;

import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.eav.internal.write.Duplicates;
import dev.larchdb.engine.eav.internal.write.IndexEntry;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/** Checks that an index holds the entries of its entities and no others. One still being built may lack some. */
final class IndexCheck {
    private final Keys keys;
    private final StoredIndex index;
    private final Consumer<String> problems;
    private final KeyWriter scratch = new KeyWriter();
    private long entriesFound;

    IndexCheck(Keys keys, StoredIndex index, Consumer<String> problems) {
        this.keys = keys;
        this.index = index;
        this.problems = problems;
    }

    void run() {
        if (!index.current()) {
            return;
        }
        EncodedRow.forEach(keys, index.owner(), this::checkEntriesOf);
        if (entriesFound != Ranges.count(keys, index.prefix())) {
            nameStrays();
        }
        if (index.unique() && index.usable()) {
            Duplicates duplicates = Duplicates.find(keys, index);
            if (duplicates.any()) {
                problems.accept("The " + index + " has duplicates: " + duplicates + ".");
            }
        }
    }

    private void checkEntriesOf(EncodedRow row) {
        List<IndexEntry> entries = IndexEntry.of(index, row, scratch);
        for (IndexEntry entry : entries) {
            if (keys.contains(entry.key)) {
                entriesFound++;
            } else if (index.usable()) {
                problems.accept("The " + index + " lacks the entry " + entry.describeValues() + " of "
                        + row.type().describe(row.id()) + ".");
            }
        }
    }

    private void nameStrays() {
        try (Cursor cursor = Ranges.under(keys, index.prefix())) {
            while (cursor.next()) {
                byte[] key = cursor.copyKey();
                byte[] id = Ranges.rest(cursor, index.idOffset(key, key.length));
                EncodedRow row = EncodedRow.read(keys, index.owner(), id);
                if (row == null
                        || !row.type().isA(index.owner())
                        || IndexEntry.of(index, row, scratch).stream()
                                .noneMatch(entry -> Arrays.equals(entry.key, key))) {
                    problems.accept("The " + index + " has an entry for "
                            + index.owner().describe(id) + " that no value of it accounts for.");
                }
            }
        }
    }
}
