package dev.larchdb.engine.eav.schema;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** An index over the entities of a type and its subtypes. It has no name: equal definitions are one index. */
public final class IndexDefinition {
    /** One column of an index. */
    public static final class Column {
        private final String path;
        private final boolean ignoreCase;

        // Larch calls this through SchemaParts too.
        private Column(String path, boolean ignoreCase) {
            this.path = path;
            this.ignoreCase = ignoreCase;
        }

        /**
         * Returns an attribute or the id, and then fields of embedded values, joined by dots. Where the path crosses a
         * list or a set, each element is indexed.
         */
        public String path() {
            return path;
        }

        public boolean ignoreCase() {
            return ignoreCase;
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Column that && path.equals(that.path) && ignoreCase == that.ignoreCase;
        }

        @Override
        public int hashCode() {
            return Objects.hash(path, ignoreCase);
        }

        @Override
        public String toString() {
            return "Column[path=" + path + ", ignoreCase=" + ignoreCase + "]";
        }
    }

    private final List<Column> columns;
    private final boolean unique;

    // Larch calls this through SchemaParts too.
    private IndexDefinition(List<Column> columns, boolean unique) {
        if (columns.isEmpty() || columns.size() > 32) {
            throw new IllegalArgumentException("An index has 1 to 32 columns, not " + columns.size() + ".");
        }
        this.columns = List.copyOf(columns);
        this.unique = unique;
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

    public List<Column> columns() {
        return columns;
    }

    /** Tells whether two entities may not agree in all columns. Null agrees with nothing. */
    public boolean unique() {
        return unique;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof IndexDefinition that && columns.equals(that.columns) && unique == that.unique;
    }

    @Override
    public int hashCode() {
        return Objects.hash(columns, unique);
    }

    @Override
    public String toString() {
        return columns.stream()
                .map(column -> column.path() + (column.ignoreCase() ? " ignoring case" : ""))
                .collect(Collectors.joining(", ", unique ? "unique index (" : "index (", ")"));
    }
}
