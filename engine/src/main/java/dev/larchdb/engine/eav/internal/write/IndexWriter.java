package dev.larchdb.engine.eav.internal.write;

import dev.larchdb.engine.eav.internal.catalog.IndexColumn;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.read.EncodedRow;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps the entries of every stored index in step with an entity's values, and unique ones unique. */
public final class IndexWriter {
    private record Unique(IndexWriter writer, StoredIndex index) implements LooseEnds.Rule {
        @Override
        public void check(byte[] key) {
            writer.requireAlone(index, key);
        }
    }

    private final KeyEditor editor;
    private final KeyWriter scratch;
    private final LooseEnds looseEnds;
    final SortedEdits edits;

    public IndexWriter(KeyEditor editor, KeyWriter scratch, LooseEnds looseEnds) {
        this.looseEnds = looseEnds;
        this.editor = editor;
        this.edits = new SortedEdits(editor);
        this.scratch = scratch;
    }

    void change(StoredType type, byte[] id, @Nullable EncodedRow before, @Nullable EncodedRow after) {
        for (StoredIndex index : type.indexes()) {
            if (before != null && after != null && !affects(index, before, after)) {
                continue;
            }
            if (!index.current()) {
                throw new SchemaException("The " + index + " was built by another version of Larch or of Java, and"
                        + " this one cannot keep it true. Define the schema again, as a restart does, to rebuild it.");
            }
            List<IndexEntry> old = before == null ? List.of() : IndexEntry.of(index, before, scratch);
            List<IndexEntry> wanted = after == null ? List.of() : IndexEntry.of(index, after, scratch);
            for (IndexEntry entry : old) {
                if (Collections.binarySearch(wanted, entry, IndexEntry.BY_KEY) < 0) {
                    edit(index, false, entry);
                }
            }
            for (IndexEntry entry : wanted) {
                if (Collections.binarySearch(old, entry, IndexEntry.BY_KEY) < 0) {
                    boolean taken = index.unique() && !entry.hasNull && otherHolder(index, entry, id) != null;
                    edit(index, true, entry);
                    if (taken) {
                        looseEnds.checkLater(new Unique(this, index), entry.key);
                    }
                }
            }
        }
    }

    /** Tells whether an entity has an entry with these very values. */
    static boolean holds(Keys keys, StoredIndex index, byte[] id, IndexEntry entry) {
        EncodedRow row = EncodedRow.read(keys, index.owner(), id);
        return row != null
                && IndexEntry.of(index, row, new KeyWriter()).stream().anyMatch(entry::hasSameValues);
    }

    /** Only the entries of a unique index are read while entities are written. */
    private void edit(StoredIndex index, boolean add, IndexEntry entry) {
        if (index.unique()) {
            edits.editNow(add, entry.key, entry.key.length);
        } else {
            edits.edit(add, entry.key, entry.key.length);
        }
    }

    private byte @Nullable [] otherHolder(StoredIndex index, IndexEntry entry, byte[] id) {
        try (Cursor holders = Ranges.guarded(editor, Arrays.copyOf(entry.key, entry.idOffset))) {
            while (holders.next()) {
                byte[] other = Ranges.rest(holders, entry.idOffset);
                if (!Arrays.equals(other, id) && (!entry.cut || holds(editor, index, other, entry))) {
                    return other;
                }
            }
            return null;
        }
    }

    /** Checks the entry with this key, if its entity still has it. */
    private void requireAlone(StoredIndex index, byte[] key) {
        byte[] id = Arrays.copyOfRange(key, index.idOffset(key, key.length), key.length);
        Keys keys = editor.unchecked();
        EncodedRow row = keys.contains(key) ? EncodedRow.read(keys, index.owner(), id) : null;
        if (row != null) {
            for (IndexEntry entry : IndexEntry.of(index, row, new KeyWriter())) {
                if (Arrays.equals(entry.key, key)) {
                    requireAlone(index, entry, id);
                }
            }
        }
    }

    private void requireAlone(StoredIndex index, IndexEntry entry, byte[] id) {
        byte[] other = otherHolder(index, entry, id);
        if (other != null) {
            String paths = index.columns().size() == 1 ? index.paths() : "(" + index.paths() + ")";
            throw new DuplicateValueException(
                    index.owner().name(),
                    index.paths(),
                    index.owner() + "." + paths + " is unique, and "
                            + index.owner().describe(other) + " already has " + entry.describeValues()
                            + ". Use another value, or change that entity.");
        }
    }

    private static boolean affects(StoredIndex index, EncodedRow before, EncodedRow after) {
        for (IndexColumn column : index.columns()) {
            StoredAttribute attribute = index.owner().inSlot(column.valuePath().slot());
            if (attribute != null && !Arrays.equals(before.get(attribute.slot()), after.get(attribute.slot()))) {
                return true;
            }
        }
        return false;
    }
}
