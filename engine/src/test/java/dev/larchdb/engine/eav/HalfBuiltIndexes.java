package dev.larchdb.engine.eav;

import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.evolve.IndexBuilder;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.eav.internal.write.IndexEntry;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyWriter;

/** Leaves an index as a build of the release does when it is cut short. */
public final class HalfBuiltIndexes {
    private HalfBuiltIndexes() {}

    /** Stores the entries of the first entities in the first unbuilt index, and the id of the last of them. */
    public static void indexFirst(Transaction tx, int entities) {
        KeyEditor keys = KeyEditor.of(tx);
        StoredIndex index = IndexBuilder.unbuilt(keys).orElseThrow();
        StoredType type = index.owner();
        byte[] last = {};
        try (Cursor ids = Ranges.under(keys, type.extentPrefix())) {
            for (int done = 0; done < entities && ids.next(); done++) {
                last = Ranges.rest(ids, type.extentPrefix().length);
                for (IndexEntry entry : IndexEntry.of(index, EncodedRow.read(keys, type, last), new KeyWriter())) {
                    keys.insert(entry.key, entry.key.length);
                }
            }
        }
        keys.insert(new KeyWriter()
                .raw(StoredIndex.prefix(Space.INDEX_PROGRESS, index.number()))
                .raw(last));
    }
}
