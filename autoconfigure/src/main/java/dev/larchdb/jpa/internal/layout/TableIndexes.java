package dev.larchdb.jpa.internal.layout;

import dev.larchdb.data.mapping.internal.description.IndexDescription;
import dev.larchdb.jpa.internal.column.ColumnName;
import dev.larchdb.jpa.internal.declaration.AttributeScan;
import dev.larchdb.jpa.internal.declaration.VendorAnnotations;
import dev.larchdb.jpa.internal.error.Obstacles;
import jakarta.persistence.Index;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.SecondaryTable;
import jakarta.persistence.Table;
import jakarta.persistence.UniqueConstraint;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Turns what an entity's table would have had, by the names of its columns, into indexes on paths. */
public final class TableIndexes {
    private final EntityLayout layout;
    private final SharedColumns columns;
    private final Set<IndexDescription> found = new LinkedHashSet<>();

    private TableIndexes(EntityLayout layout) {
        this.layout = layout;
        this.columns = new SharedColumns(layout);
    }

    /** Returns the indexes that an entity has and its parent has not. A table's may need the columns of a subclass. */
    public static List<IndexDescription> of(EntityLayout layout, Layouts all, Obstacles obstacles) {
        TableIndexes own = collect(layout);
        if (layout.parent != null) {
            own.found.removeAll(collect(layout.parent).found);
        }
        for (List<String> names : uniqueColumns(layout.type())) {
            if (all.all().stream()
                    .filter(each -> layout.type().isAssignableFrom(each.type()))
                    .allMatch(each -> new TableIndexes(each).paths(names) == null)) {
                obstacles.add(
                        layout.type().getSimpleName() + " has a unique constraint on " + names
                                + ", but not all of these"
                                + " are columns of its attributes, or they are only part of an association's. Correct the names.");
            }
        }
        return List.copyOf(own.found);
    }

    /** Tells whether no two entities can agree in some columns: these hold the id, or those of a unique index. */
    public static boolean areUnique(EntityLayout layout, List<String> names) {
        TableIndexes indexes = collect(layout);
        List<String> paths = indexes.paths(names);
        List<ColumnName> columns = names.stream().map(ColumnName::of).toList();
        return layout.id.columns.stream().allMatch(id -> id.name().among(columns, same -> same) != null)
                || (paths != null
                        && indexes.found.stream()
                                .anyMatch(index -> index.unique() && paths.containsAll(index.paths())));
    }

    /** Returns the column lists of some unique constraints, and of the unique ones among some indexes. */
    public static List<List<String>> unique(UniqueConstraint[] constraints, Index[] indexes) {
        return Stream.concat(
                        Stream.of(constraints).map(each -> List.of(each.columnNames())),
                        Stream.of(indexes).filter(Index::unique).map(TableIndexes::names))
                .toList();
    }

    private static TableIndexes collect(EntityLayout layout) {
        TableIndexes indexes = new TableIndexes(layout);
        indexes.addOfAttributes();
        for (Class<?> type : AttributeScan.lineage(layout.type())) {
            uniqueColumns(type).forEach(names -> indexes.add(indexes.paths(names), true));
            for (Table table : type.getDeclaredAnnotationsByType(Table.class)) {
                Stream.of(table.indexes())
                        .filter(index -> !index.unique())
                        .forEach(index -> indexes.add(indexes.paths(names(index)), false));
            }
        }
        return indexes;
    }

    private void addOfAttributes() {
        List<String> natural = new ArrayList<>();
        for (Site.Basic site : layout.values()) {
            if (site.declared().isUnique()) {
                add(
                        paths(List.of(site.column().name())) == null || columns.homeOf(site) == null
                                ? List.of(site.path().dotted())
                                : paths(List.of(site.column().name())),
                        true);
            }
            if (isNatural(site)) {
                natural.add(site.column().name());
            }
        }
        for (ForeignKey key : layout.foreignKeys) {
            Site.ToOne site = key.association();
            if (site != null
                    && !key.identifies()
                    && (site.oneToOne()
                            || site.relation().joinColumns().stream().anyMatch(JoinColumn::unique))) {
                add(List.of(key.name()), true);
            }
            if (site != null && isNatural(site)) {
                key.columns().forEach(column -> natural.add(column.name().name()));
            }
        }
        add(paths(natural), true);
        // SQL finds the parts of a composite key through its index.
        for (KeyColumn column : layout.id.columns.size() > 1 ? layout.id.columns : List.<KeyColumn>of()) {
            add(List.of(layout.id.pathOf(column)), false);
        }
    }

    private void add(@Nullable List<String> paths, boolean unique) {
        boolean needless = paths == null
                || paths.isEmpty()
                || (!unique && paths.size() == 1 && layout.foreignKey(paths.get(0)) != null)
                || (paths.size() == 1 && paths.get(0).equals(layout.id.name));
        if (paths != null && !needless) {
            found.add(new IndexDescription(paths, unique, false));
        }
    }

    /** Returns null unless each column is there, and each link is named with all of its columns. */
    private @Nullable List<String> paths(List<String> names) {
        Set<String> paths = new LinkedHashSet<>();
        List<ColumnName> wanted = names.stream().map(ColumnName::of).toList();
        for (ColumnName name : wanted) {
            SharedColumns.Home home = columns.find(name);
            if (home instanceof SharedColumns.InId id) {
                paths.add(layout.id.pathOf(id.column()));
            } else if (home instanceof SharedColumns.InValue value) {
                paths.add(value.site().path().dotted());
            } else if (home instanceof SharedColumns.InLink link
                    && link.key().columns().stream()
                            .allMatch(each -> each.name().among(wanted, same -> same) != null)) {
                paths.add(link.key().name());
            } else {
                return null;
            }
        }
        return List.copyOf(paths);
    }

    private static List<List<String>> uniqueColumns(Class<?> type) {
        List<List<String>> lists = new ArrayList<>();
        for (Table table : type.getDeclaredAnnotationsByType(Table.class)) {
            lists.addAll(unique(table.uniqueConstraints(), table.indexes()));
        }
        for (SecondaryTable table : type.getDeclaredAnnotationsByType(SecondaryTable.class)) {
            lists.addAll(unique(table.uniqueConstraints(), table.indexes()));
        }
        return lists;
    }

    private static List<String> names(Index index) {
        return Stream.of(index.columnList().split(",", -1))
                .map(each -> each.strip().replaceFirst("(?i)\\s+(asc|desc)$", ""))
                .toList();
    }

    private static boolean isNatural(Site site) {
        return VendorAnnotations.hibernate(site.path().first().annotations(), "NaturalId") != null;
    }
}
