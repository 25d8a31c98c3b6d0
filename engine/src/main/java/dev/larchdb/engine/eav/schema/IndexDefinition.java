package dev.larchdb.engine.eav.schema;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/**
 * An index over the entities of a type and its subtypes. It has no name: equal definitions are one index.
 *
 * @param unique whether two entities may not agree in all columns; null agrees with nothing
 */
public record IndexDefinition(List<Column> columns, boolean unique) {
    /**
     * One column of an index.
     *
     * @param path an attribute or the id, and then fields of embedded values, joined by dots. Where it crosses a list
     *     or a set, each element is indexed.
     */
    public record Column(String path, boolean ignoreCase) {}

    public IndexDefinition {
        columns = List.copyOf(columns);
        if (columns.isEmpty() || columns.size() > 32) {
            throw new IllegalArgumentException("An index has 1 to 32 columns, not " + columns.size() + ".");
        }
    }

    public static IndexDefinition on(String... paths) {
        return new IndexDefinition(
                Arrays.stream(paths).map(path -> new Column(path, false)).toList(), false);
    }

    public IndexDefinition asUnique() {
        return new IndexDefinition(columns, true);
    }

    /** Returns this index with all its text compared without regard to case. */
    public IndexDefinition ignoringCase() {
        return new IndexDefinition(
                columns.stream().map(column -> new Column(column.path(), true)).toList(), unique);
    }

    @Override
    public String toString() {
        return columns.stream()
                .map(column -> column.path() + (column.ignoreCase() ? " ignoring case" : ""))
                .collect(Collectors.joining(", ", unique ? "unique index (" : "index (", ")"));
    }
}
