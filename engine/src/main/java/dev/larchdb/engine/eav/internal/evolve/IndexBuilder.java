package dev.larchdb.engine.eav.internal.evolve;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.eav.internal.write.Duplicates;
import dev.larchdb.engine.eav.internal.write.IndexEntry;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Fills an unbuilt index with {@link SortedEntries}, in batches that may each be a transaction of their own.
 *
 * <p>Writers keep an index true from the moment it is defined. So it gets every entry that an entity has gained since the
 * sort, and a batch only has to leave out those that an entity has lost. An index that is half full stays right, and the
 * next build writes only what it lacks.
 */
public final class IndexBuilder {
    private final KeyEditor editor;
    private final StoredIndex index;

    public IndexBuilder(KeyEditor editor, StoredIndex index) {
        this.editor = editor;
        this.index = index;
    }

    /** Returns an index that is still to be built. */
    public static Optional<StoredIndex> unbuilt(Keys keys) {
        return Catalog.of(keys).indexes().stream()
                .filter(index -> index.current() && !index.usable())
                .findFirst();
    }

    /** Builds every unbuilt index within one transaction. */
    public static void buildAll(KeyEditor editor) {
        for (Optional<StoredIndex> next = unbuilt(editor); next.isPresent(); next = unbuilt(editor)) {
            new IndexBuilder(editor, next.get()).build();
        }
    }

    /** Adds the entries that were sorted from an earlier state, as far as their entities still have them. */
    public void load(List<byte[]> entries, ChangedEntities changed) {
        Ranges.guard(editor, Space.SCHEMA.key().toBytes());
        for (byte[] key : entries) {
            byte[] id = Arrays.copyOfRange(key, index.idOffset(key, key.length), key.length);
            Ranges.guard(editor, Ranges.join(index.owner().rowPrefix(), id));
            if (!changed.mayInclude(id) || isEntryOf(id, key)) {
                editor.insert(key, key.length);
            }
        }
    }

    public long total() {
        return Ranges.count(editor.unchecked(), index.owner().extentPrefix());
    }

    /**
     * Makes the index usable once it has all its entries.
     *
     * @throws DuplicateValueException if it is unique and the data are not
     */
    public void finish() {
        if (index.unique()) {
            // Writers check against all entries by now, so no duplicate can come in behind this scan.
            Duplicates duplicates = Duplicates.find(editor.unchecked(), index);
            if (duplicates.any()) {
                throw new DuplicateValueException(
                        index.owner().name(),
                        index.paths(),
                        "The " + index + " cannot be built: " + duplicates
                                + ". Change or delete those entities first, or do not make the index unique.");
            }
        }
        Ranges.delete(editor, StoredIndex.prefix(Space.INDEX_PROGRESS, index.number()));
        new SchemaEditor(editor).markBuilt(index);
    }

    private void build() {
        // Writers that commit before this transaction may not know the index yet.
        Ranges.guard(editor, index.owner().extentPrefix());
        guardRows();
        try (SortedEntries entries = new SortedEntries(editor.unchecked(), index, (done, total, what) -> {})) {
            while (editor.inBulk(() -> insert(entries.nextBatch()))) {
                // Each batch goes on where the last one stopped.
            }
        }
        finish();
    }

    /** Guards the values of all entities from the type's first to its last. */
    private void guardRows() {
        byte[] extent = index.owner().extentPrefix();
        byte[] rows = index.owner().rowPrefix();
        try (Cursor first = editor.unchecked().ascending(extent, Ranges.end(extent));
                Cursor last = editor.unchecked().descending(extent, Ranges.end(extent))) {
            if (first.next() && last.next()) {
                editor.guard(
                        Ranges.join(rows, Ranges.rest(first, extent.length)),
                        Ranges.end(Ranges.join(rows, Ranges.rest(last, extent.length))));
            }
        }
    }

    private boolean insert(List<byte[]> entries) {
        entries.forEach(key -> editor.insert(key, key.length));
        return !entries.isEmpty();
    }

    private boolean isEntryOf(byte[] id, byte[] key) {
        EncodedRow row = EncodedRow.read(editor.unchecked(), index.owner(), id);
        return row != null
                && row.type().isA(index.owner())
                && IndexEntry.of(index, row, new KeyWriter()).stream().anyMatch(entry -> Arrays.equals(entry.key, key));
    }
}
