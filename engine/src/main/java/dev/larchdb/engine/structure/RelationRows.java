package dev.larchdb.engine.structure;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredAttribute;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.evolve.IndexBuilder;
import dev.larchdb.engine.eav.internal.evolve.SchemaEditor;
import dev.larchdb.engine.eav.internal.read.EntityReader;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Prefix;
import dev.larchdb.engine.item.Item;
import dev.larchdb.engine.item.internal.KeyReader;
import dev.larchdb.engine.item.internal.KeyWriter;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A relation in one state of the database, for one operation: an entity type that is defined as it is used. */
final class RelationRows {
    private static final String KEY = "$key";

    private final Keys keys;
    private final String typeName;
    private final @Nullable StoredType type;

    RelationRows(Keys keys, String name) {
        this.keys = keys;
        this.typeName = "$relation:" + name;
        this.type = Catalog.of(keys).find(typeName);
    }

    Map<String, List<Object>> row(Item key) {
        Map<String, List<Object>> cells = new TreeMap<>();
        stored(key).forEach((column, values) -> cells.put(column, Cells.given(values)));
        return Collections.unmodifiableMap(cells);
    }

    long size() {
        return type == null ? 0 : new EntityReader(keys).count(type);
    }

    Stream<Item> keys(Item prefix) {
        return type == null
                ? Stream.empty()
                : Tuples.ids(keys, type, prefix.components()).map(Tuples::item);
    }

    Stream<Item> find(String column, Object value) {
        if (type == null || type.find(column) == null) {
            return Stream.empty();
        }
        StoredIndex index = index(column);
        Stream<Item> candidates = index == null || !index.usable() ? keys(Item.of()) : entries(index, value);
        // An index finds numbers by value whatever their type, and long values by a hash.
        return candidates.filter(key -> Cells.of(stored(key).get(column)).contains(value));
    }

    boolean edit(KeyEditor editor, Item key, String column, Predicate<NavigableSet<Object>> change) {
        Map<String, Object> cells = stored(key);
        NavigableSet<Object> cell = Cells.of(cells.remove(column));
        if (!change.test(cell)) {
            return false;
        }
        if (cell.isEmpty() && cells.isEmpty()) {
            delete(editor, key);
        } else if (!cell.isEmpty() || (type != null && type.find(column) != null)) {
            StoredType defined = withColumn(editor, column);
            Row row = Row.of(defined, key.components());
            row.set(defined.attribute(column).slot(), cell.isEmpty() ? null : List.copyOf(cell));
            new EntityWriter(editor).save(row);
        }
        return true;
    }

    boolean delete(KeyEditor editor, Item key) {
        return type != null && new EntityWriter(editor).delete(type, key.components());
    }

    boolean addIndex(KeyEditor editor, String column) {
        if (index(column) != null) {
            return false;
        }
        new SchemaEditor(editor).define(List.of(definition(column).withIndex(IndexDefinition.on(column))), false);
        IndexBuilder.buildAll(editor);
        return true;
    }

    boolean dropIndex(KeyEditor editor, String column) {
        StoredIndex index = index(column);
        if (index != null) {
            new SchemaEditor(editor).dropIndex(typeName, index.definition());
        }
        return index != null;
    }

    Set<String> indexedColumns() {
        Set<String> columns = new TreeSet<>();
        indexes().forEach(index -> columns.add(index.columns().get(0).path()));
        return Collections.unmodifiableSet(columns);
    }

    boolean drop(KeyEditor editor) {
        if (type != null) {
            new SchemaEditor(editor).dropEntity(typeName);
        }
        return type != null;
    }

    private Map<String, Object> stored(Item key) {
        Map<String, Object> cells = new TreeMap<>();
        Row row = type == null ? null : new EntityReader(keys).load(type, key.components());
        if (row != null) {
            for (StoredAttribute column : row.type().attributes()) {
                Object values = row.get(column.slot());
                if (values != null) {
                    cells.put(column.name(), values);
                }
            }
        }
        return cells;
    }

    private Stream<Item> entries(StoredIndex index, Object value) {
        KeyWriter start = new KeyWriter().raw(index.prefix());
        index.columns().get(0).append(start, value);
        return Prefix.each(Prefix.of(start).ascending(keys), cursor -> {
            KeyReader id = new KeyReader(cursor.key(), index.idOffset(cursor.key(), cursor.length()), cursor.length());
            return Tuples.item(index.owner().idCodec().read(id));
        });
    }

    private List<StoredIndex> indexes() {
        return type == null ? List.of() : type.indexes();
    }

    private @Nullable StoredIndex index(String column) {
        return indexes().stream()
                .filter(index -> index.columns().get(0).path().equals(column))
                .findAny()
                .orElse(null);
    }

    private StoredType withColumn(KeyEditor editor, String column) {
        if (type != null && type.find(column) != null) {
            return type;
        }
        new SchemaEditor(editor).define(List.of(definition(column)), false);
        return Catalog.of(editor).entity(typeName);
    }

    private EntityDefinition definition(String column) {
        if (column.isEmpty() || column.startsWith("$") || column.contains(".")) {
            throw new IllegalArgumentException("A relation cannot have a column named \"" + column
                    + "\". Use a name that is not empty, has no dot and does not start with $.");
        }
        return EntityDefinition.of(typeName).withId(KEY, Tuples.TYPE).with(column, Tuples.TYPE);
    }
}
