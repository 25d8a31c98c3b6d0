package dev.larchdb.engine.eav.internal.evolve;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.eav.internal.write.Duplicates;
import dev.larchdb.engine.eav.internal.write.IndexWriter;
import dev.larchdb.engine.eav.internal.write.LooseEnds;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Optional;

/**
 * Fills an unbuilt index in steps of bounded size, which may each be a transaction of their own.
 *
 * <p>Writers keep an index true from the moment it is defined, so a step only has to catch up on entities that nobody
 * has written since. The key {@code INDEX_PROGRESS, index, id} says where the next step starts.
 */
public final class IndexBuilder {
    private static final long STEP_BYTES = 64 * 1024;
    private static final long BYTES_PER_ENTITY = 48;

    private final KeyEditor editor;
    private final StoredIndex index;
    private final byte[] progress;

    public IndexBuilder(KeyEditor editor, StoredIndex index) {
        this.editor = editor;
        this.index = index;
        this.progress = StoredIndex.prefix(Space.INDEX_PROGRESS, index.number());
    }

    /** Returns an index that still needs steps. */
    public static Optional<StoredIndex> unbuilt(Keys keys) {
        return Catalog.of(keys).indexes().stream()
                .filter(index -> index.current() && !index.usable())
                .findFirst();
    }

    /** Builds every unbuilt index within one transaction. */
    public static void buildAll(KeyEditor editor) {
        for (Optional<StoredIndex> next = unbuilt(editor); next.isPresent(); next = unbuilt(editor)) {
            IndexBuilder builder = new IndexBuilder(editor, next.get());
            // Writers that commit before this transaction may not know the index yet.
            Ranges.guard(editor, next.get().owner().extentPrefix());
            while (editor.inBulk(builder::step)) {
                // Each step goes on where the last one stopped.
            }
            builder.finish();
        }
    }

    /** Indexes some more entities, and tells whether there were any. */
    public boolean step() {
        StoredType type = index.owner();
        IndexWriter writer = new IndexWriter(editor, new KeyWriter(), new LooseEnds(editor));
        byte[] from = resumeAt();
        byte[] first = null;
        byte[] last = null;
        long bytes = 0;
        try (Cursor ids = editor.unchecked().ascending(from, Ranges.end(type.extentPrefix()))) {
            while (bytes < STEP_BYTES && ids.next()) {
                last = Ranges.rest(ids, type.extentPrefix().length);
                first = first == null ? last : first;
                EncodedRow row = EncodedRow.read(editor.unchecked(), type, last);
                bytes += BYTES_PER_ENTITY + (row == null ? 0 : writer.add(index, row));
            }
        }
        if (first == null || last == null) {
            return false;
        }
        editor.guard(Ranges.join(type.rowPrefix(), first), Ranges.end(Ranges.join(type.rowPrefix(), last)));
        Ranges.delete(editor, progress);
        editor.insert(new KeyWriter().raw(progress).raw(last));
        return true;
    }

    /** Returns how many entities the steps so far have passed. */
    public long done() {
        return editor.unchecked().count(index.owner().extentPrefix(), resumeAt());
    }

    public long total() {
        return Ranges.count(editor.unchecked(), index.owner().extentPrefix());
    }

    /**
     * Makes the index usable once no step is left.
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
        Ranges.delete(editor, progress);
        new SchemaEditor(editor).markBuilt(index);
    }

    private byte[] resumeAt() {
        try (Cursor cursor = Ranges.under(editor, progress)) {
            return cursor.next()
                    ? Ranges.end(index.owner().extentKey(Ranges.rest(cursor, progress.length)))
                    : index.owner().extentPrefix();
        }
    }
}
