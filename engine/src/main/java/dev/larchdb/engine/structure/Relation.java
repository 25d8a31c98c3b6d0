package dev.larchdb.engine.structure;

import dev.larchdb.engine.internal.space.KeySource;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.ItemSpace;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Rows with composite keys of mixed type and length, whose columns are sparse, hold several values each, and need no
 * declaration. A row exists while it has a value.
 *
 * <p>A value is a component of an {@link Item} of any length, or a whole {@code Item} where it is composite; a cell
 * keeps its values distinct and in order. The rows are entities of the type {@code $relation:} and the name, so the
 * first use of a column, like a change of indexes, changes the schema.
 */
public final class Relation {
    private final KeySource source;
    private final String name;

    private Relation(KeySource source, String name) {
        this.source = source;
        this.name = name;
    }

    public static Relation of(ItemSpace space, String name) {
        return new Relation(KeySource.of(space), name);
    }

    /** Adds a value to a cell, and tells whether it was absent. */
    public boolean add(Item key, String column, Object value) {
        return edit(key, column, cell -> cell.add(Cells.stored(value)));
    }

    /** Removes a value from a cell, and tells whether it was present. */
    public boolean remove(Item key, String column, Object value) {
        return edit(key, column, cell -> cell.remove(Cells.stored(value)));
    }

    /** Replaces all values of a cell; with none, empties it. */
    public void set(Item key, String column, Collection<?> values) {
        edit(key, column, cell -> {
            cell.clear();
            values.forEach(value -> cell.add(Cells.stored(value)));
            return true;
        });
    }

    public List<Object> get(Item key, String column) {
        return row(key).getOrDefault(column, List.of());
    }

    /** Returns the cells of a row that have values, by the names of their columns. */
    public Map<String, List<Object>> row(Item key) {
        return source.read(keys -> new RelationRows(keys, name).row(key));
    }

    /** Removes a row, and tells whether it existed. */
    public boolean delete(Item key) {
        return source.write(editor -> new RelationRows(editor, name).delete(editor, key));
    }

    /** Returns the keys of the rows that start with a prefix, in order and lazily. */
    public Stream<Item> keys(Item prefix) {
        return source.stream(keys -> new RelationRows(keys, name).keys(prefix));
    }

    /** Returns the number of rows, in O(log n). */
    public long size() {
        return source.read(keys -> new RelationRows(keys, name).size());
    }

    /** Returns the keys of the rows that have a value in a column, in order. An index changes only the speed. */
    public Stream<Item> find(String column, Object value) {
        return source.stream(keys -> new RelationRows(keys, name).find(column, Cells.stored(value)));
    }

    /** Indexes a column, rows that exist included, and tells whether it had no index. */
    public boolean addIndex(String column) {
        return source.write(editor -> editor.inBulk(() -> new RelationRows(editor, name).addIndex(editor, column)));
    }

    /** Drops a column's index, and tells whether it had one. */
    public boolean dropIndex(String column) {
        return source.write(editor -> new RelationRows(editor, name).dropIndex(editor, column));
    }

    public Set<String> indexedColumns() {
        return source.read(keys -> new RelationRows(keys, name).indexedColumns());
    }

    /** Removes all rows, columns and indexes. */
    public void drop() {
        source.write(editor -> editor.inBulk(() -> new RelationRows(editor, name).drop(editor)));
    }

    private boolean edit(Item key, String column, Predicate<NavigableSet<Object>> change) {
        return source.write(editor -> new RelationRows(editor, name).edit(editor, key, column, change));
    }
}
