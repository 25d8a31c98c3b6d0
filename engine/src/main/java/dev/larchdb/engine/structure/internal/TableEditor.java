package dev.larchdb.engine.structure.internal;

import static dev.larchdb.engine.structure.internal.TableKeys.State.DELETED;
import static dev.larchdb.engine.structure.internal.TableKeys.State.FREE;
import static dev.larchdb.engine.structure.internal.TableKeys.State.LIVE;
import static dev.larchdb.engine.structure.internal.TableKeys.State.SCRUBBED;

import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.internal.space.StoredValue;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One change to a record table. It is the one place that keeps index entries true, and keeps every reference from
 * naming an id that is free or was never given.
 */
public final class TableEditor {
    private final KeyEditor editor;
    private final TableKeys table;
    private final Map<String, @Nullable String> indexes;

    public TableEditor(KeyEditor editor, TableKeys table) {
        this.editor = editor;
        this.table = table;
        table.indexes().guard(editor);
        this.indexes = table.indexes(editor);
    }

    public long insert(Map<String, ? extends @Nullable Object> values) {
        KeyReader free = table.ids(FREE).restAt(editor.unchecked(), 0);
        long id = free == null ? editor.nextId(table.sequence()) : free.longValue();
        if (free != null) {
            table.ids(FREE).then(id).delete(editor);
        }
        table.ids(LIVE).then(id).insert(editor);
        values.forEach((column, value) -> put(id, column, value));
        return id;
    }

    public long update(long id, Map<String, ? extends @Nullable Object> values) {
        if (!table.isGuarded(editor, LIVE, id)) {
            throw new NoSuchElementException("Cannot update the record " + id + " of " + table
                    + ", since there is none. If it was deleted, undelete it first.");
        }
        values.forEach((column, value) -> put(id, column, value));
        return id;
    }

    public boolean scrub(long id) {
        if (!table.move(editor, id, LIVE, SCRUBBED) && !table.move(editor, id, DELETED, SCRUBBED)) {
            return false;
        }
        table.fields().then(id).guard(editor);
        table.read(editor, id).keySet().forEach(column -> put(id, column, null));
        return true;
    }

    public long reclaimIds() {
        table.ids(editor, DELETED).forEach(this::scrub);
        table.referrers().guard(editor);
        List<TableKeys.Referrer> referrers = table.referrers(editor).toList();
        long count = table.ids(SCRUBBED).count(editor);
        for (TableKeys.Referrer referrer : referrers) {
            TableEditor other = new TableEditor(editor, referrer.table());
            table.ids(editor, SCRUBBED).forEach(id -> other.clearReferences(referrer.column(), id));
        }
        table.ids(editor, SCRUBBED).forEach(id -> table.move(editor, id, SCRUBBED, FREE));
        return count;
    }

    /** Indexes a column, which holds ids of the target if there is one. Tells whether that changed anything. */
    public boolean addIndex(String column, @Nullable String target) {
        if (indexes.containsKey(column) && (target == null || target.equals(indexes.get(column)))) {
            return false;
        }
        dropIndex(column);
        Prefix definition = table.indexes().then(table.checked(column));
        TableKeys referred = target == null ? null : new TableKeys(target);
        if (referred != null) {
            definition = definition.then(target);
            referred.referrers().then(table.name()).then(column).insert(editor);
        }
        table.fields().guard(editor);
        table.idsWithValues(editor).forEach(id -> {
            Object value = StoredValue.read(editor, table.field(id, column));
            if (value != null) {
                if (referred != null) {
                    checkReference(id, column, value, referred, List.of(LIVE, DELETED, SCRUBBED));
                }
                table.entries(column, value).then(id).insert(editor);
            }
        });
        return definition.insert(editor);
    }

    public boolean dropIndex(String column) {
        String target = indexes.get(column);
        if (target != null) {
            new TableKeys(target).referrers().then(table.name()).then(column).delete(editor);
        }
        table.entries().then(table.checked(column)).deleteAll(editor);
        return table.indexes().then(column).deleteAll(editor) > 0;
    }

    private void clearReferences(String column, long target) {
        Prefix entries = table.entries(column, target);
        entries.guard(editor);
        entries.scan(editor, KeyReader::longValue).forEach(id -> put(id, column, null));
    }

    private void put(long id, String column, @Nullable Object value) {
        Prefix field = table.field(id, column);
        boolean indexed = indexes.containsKey(column);
        Object old = indexed ? StoredValue.read(editor, field) : null;
        if (old != null) {
            table.entries(column, old).then(id).delete(editor);
        }
        if (value == null) {
            field.deleteAll(editor);
            return;
        }
        StoredValue.write(editor, field, value);
        if (indexed) {
            table.entries(column, value).then(id).insert(editor);
            String target = indexes.get(column);
            Object stored = target == null ? null : StoredValue.read(editor, field);
            if (target != null && !Objects.equals(old, stored)) {
                checkReference(id, column, stored, new TableKeys(target), List.of(LIVE));
            }
        }
    }

    private void checkReference(
            long id, String column, @Nullable Object value, TableKeys target, List<TableKeys.State> allowed) {
        if (!(value instanceof Long referred)
                || allowed.stream().noneMatch(state -> target.isGuarded(editor, state, referred))) {
            throw new IllegalArgumentException("The column " + column + " of the record " + id + " in " + table
                    + " refers to " + target + ", which has no record " + value + ". Use the id of one, or null.");
        }
    }
}
