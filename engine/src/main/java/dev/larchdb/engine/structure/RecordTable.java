package dev.larchdb.engine.structure;

import static dev.larchdb.engine.structure.internal.TableKeys.State.DELETED;
import static dev.larchdb.engine.structure.internal.TableKeys.State.LIVE;

import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.KeySource;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.StoredValue;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.structure.internal.TableEditor;
import dev.larchdb.engine.structure.internal.TableKeys;
import java.lang.reflect.Array;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Records with rising ids and undeclared columns, whose values are strings, numbers, booleans, bytes, instants or UUIDs
 * of any length.
 *
 * <p>A slice names the live records from position {@code from} up to but not including {@code to}, in the order of
 * their ids. A negative position counts from the end, and one out of range is moved to the nearer end. Finding a slice
 * costs O(log n).
 */
public final class RecordTable {
    private final KeySource source;
    private final TableKeys table;

    private RecordTable(KeySource source, TableKeys table) {
        this.source = source;
        this.table = table;
    }

    public static RecordTable of(ItemSpace space, String name) {
        return new RecordTable(KeySource.of(space), new TableKeys(name));
    }

    /** Adds a record and returns its id: the lowest that {@link #reclaimIds()} has freed, else a new one from 1 up. */
    public long insert(Map<String, ? extends @Nullable Object> values) {
        return edit(editor -> editor.insert(values));
    }

    public Optional<TableRecord> fetch(long id) {
        return source.read(keys -> table.is(keys, LIVE, id) ? Optional.of(read(keys, id)) : Optional.empty());
    }

    /** Changes the given columns of a live record, and keeps its others. Null clears a column. */
    public void update(long id, Map<String, ? extends @Nullable Object> values) {
        edit(editor -> editor.update(id, values));
    }

    /** Hides a record but keeps its values for {@link #undelete}, and tells whether it was live. */
    public boolean delete(long id) {
        return source.write(editor -> table.move(editor, id, LIVE, DELETED));
    }

    /** Brings back a deleted record, and tells whether there was one that had not been scrubbed. */
    public boolean undelete(long id) {
        return source.write(editor -> table.move(editor, id, DELETED, LIVE));
    }

    /**
     * Removes the values and index entries of a live or deleted record for good, and tells whether there was one. The
     * bytes stay on disk until history has dropped this commit and compaction has passed.
     */
    public boolean scrub(long id) {
        return edit(editor -> editor.scrub(id));
    }

    /**
     * Scrubs all deleted records, clears every column given to {@link #addReference} that names a scrubbed record, and
     * then frees those ids for {@link #insert}. Returns their number.
     */
    public long reclaimIds() {
        return editInBulk(TableEditor::reclaimIds);
    }

    /** Returns the number of live records, in O(log n). */
    public long size() {
        return source.read(table.ids(LIVE)::count);
    }

    public List<TableRecord> select() {
        return select(0);
    }

    public List<TableRecord> select(long from) {
        return select(from, Long.MAX_VALUE);
    }

    public List<TableRecord> select(long from, long to) {
        return source.read(keys -> records(keys, LongStream.of(ids(keys, from, to))));
    }

    /** Returns one column of all live records, with null where a record has no value. */
    public <T> @Nullable T[] column(String column, Class<T> type) {
        return column(column, type, 0, Long.MAX_VALUE);
    }

    /** Returns one column of a slice, without reading the others. Whole numbers are {@code Long}s. */
    public <T> @Nullable T[] column(String column, Class<T> type, long from, long to) {
        return source.read(keys -> {
            long[] ids = ids(keys, from, to);
            @SuppressWarnings("unchecked")
            T[] values = (T[]) Array.newInstance(type.isPrimitive() ? Object.class : type, ids.length);
            for (int i = 0; i < ids.length; i++) {
                Object value = StoredValue.read(keys, table.field(ids[i], column));
                if (value != null && !type.isInstance(value)) {
                    throw new IllegalArgumentException("The column " + column + " of the record " + ids[i] + " in "
                            + table + " is a " + value.getClass().getName() + ", not a " + type.getName() + ".");
                }
                Array.set(values, i, value);
            }
            return values;
        });
    }

    /** Returns the live records with a value in a column, by id. An index changes only the speed. */
    public List<TableRecord> find(String column, Object value) {
        return source.read(keys -> {
            Item wanted = Item.of(value);
            LongStream candidates = table.indexes(keys).containsKey(column)
                    ? table.entries(column, value)
                            .scan(keys, KeyReader::longValue)
                            .mapToLong(Long::longValue)
                            .filter(id -> table.is(keys, LIVE, id))
                    : table.ids(keys, LIVE);
            return records(
                    keys,
                    candidates.filter(id -> wanted.equals(Item.of(StoredValue.read(keys, table.field(id, column))))));
        });
    }

    /** Indexes a column, and tells whether it had no index. */
    public boolean addIndex(String column) {
        return editInBulk(editor -> editor.addIndex(column, null));
    }

    /**
     * Indexes a column that holds ids of a table, which may be this one, and tells whether that is new. From then on
     * the column can be set only to the id of a live record.
     */
    public boolean addReference(String column, String targetTable) {
        return editInBulk(editor -> editor.addIndex(column, targetTable));
    }

    /** Drops a column's index or reference, and tells whether it had one. */
    public boolean dropIndex(String column) {
        return edit(editor -> editor.dropIndex(column));
    }

    public Set<String> indexedColumns() {
        return source.read(
                keys -> Collections.unmodifiableSet(table.indexes(keys).keySet()));
    }

    /** Loads the pages of a slice into the cache in the background. */
    public CompletableFuture<Void> preload(long from, long to) {
        return source.read(keys -> CompletableFuture.allOf(ranges(keys.unchecked(), from, to).stream()
                .map(range -> keys.preload(range.first().bytes(), range.last().end()))
                .toArray(CompletableFuture<?>[]::new)));
    }

    /** Drops the pages of a slice from the cache, but for those that no checkpoint has written yet. */
    public void unload(long from, long to) {
        source.read(keys -> {
            List<Range> ranges = ranges(keys.unchecked(), from, to);
            ranges.forEach(
                    range -> keys.unload(range.first().bytes(), range.last().end()));
            return ranges;
        });
    }

    private record Range(Prefix first, Prefix last) {}

    private List<Range> ranges(Keys keys, long from, long to) {
        long start = position(keys, from);
        long end = Math.min(position(keys, to), table.ids(LIVE).count(keys));
        if (start >= end) {
            return List.of();
        }
        long first = ids(keys, start, start + 1)[0];
        long last = ids(keys, end - 1, end)[0];
        return List.of(
                new Range(table.ids(LIVE).then(first), table.ids(LIVE).then(last)),
                new Range(table.fields().then(first), table.fields().then(last)));
    }

    private long[] ids(Keys keys, long from, long to) {
        long start = position(keys, from);
        long count = position(keys, to) - start;
        Prefix live = table.ids(LIVE);
        LongStream.Builder ids = LongStream.builder();
        try (Cursor cursor = live.ascending(keys)) {
            for (long taken = 0; taken < count && (taken == 0 ? cursor.skip(start + 1) : cursor.next()); taken++) {
                ids.add(live.rest(cursor).longValue());
            }
        }
        return ids.build().toArray();
    }

    private long position(Keys keys, long position) {
        return position < 0 ? Math.max(0, table.ids(LIVE).count(keys) + position) : position;
    }

    private List<TableRecord> records(Keys keys, LongStream ids) {
        return ids.mapToObj(id -> read(keys, id)).toList();
    }

    private TableRecord read(Keys keys, long id) {
        return new TableRecord(id, Collections.unmodifiableMap(table.read(keys, id)));
    }

    private <T> T edit(Function<TableEditor, T> change) {
        return source.write(editor -> change.apply(new TableEditor(editor, table)));
    }

    private <T> T editInBulk(Function<TableEditor, T> change) {
        return source.write(editor -> editor.inBulk(() -> change.apply(new TableEditor(editor, table))));
    }
}
