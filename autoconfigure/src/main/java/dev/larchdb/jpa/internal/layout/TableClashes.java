package dev.larchdb.jpa.internal.layout;

import dev.larchdb.jpa.internal.column.ColumnName;
import dev.larchdb.jpa.internal.declaration.AttributeScan;
import dev.larchdb.jpa.internal.error.Obstacles;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.JoinTable;
import jakarta.persistence.Table;
import java.util.HashMap;
import java.util.Map;

/** Finds mappings that rely on SQL's tables in a way that has no counterpart: a table that is mapped twice, or a check. */
public final class TableClashes {
    private final Map<ColumnName, String> users = new HashMap<>();
    private final Obstacles obstacles;

    private TableClashes(Obstacles obstacles) {
        this.obstacles = obstacles;
    }

    public static void check(Layouts layouts, Obstacles obstacles) {
        TableClashes tables = new TableClashes(obstacles);
        layouts.all().forEach(tables::add);
    }

    private void add(EntityLayout layout) {
        Table table = layout.type().getAnnotation(Table.class);
        String name = layout.type().getSimpleName();
        if (layout.parent == null) {
            String stated =
                    table == null || table.name().isEmpty() ? AttributeScan.entityName(layout.type()) : table.name();
            use(table == null ? "" : table.schema(), stated, name);
        }
        if (table != null && table.check().length > 0) {
            obstacles.add(
                    name + " has a check constraint in SQL, which Larch cannot run. Use a Bean Validation constraint.");
        }
        for (Site site : layout.all(Site.class)) {
            JoinTable join = site instanceof Site.ToMany many
                    ? many.relation().joinTable()
                    : site instanceof Site.ToOne one ? one.relation().joinTable() : null;
            CollectionTable elements = site.path().attribute().find(CollectionTable.class);
            if (layout.declaring(site) == layout && join != null) {
                use(join.schema(), join.name(), site.path().toString());
            } else if (layout.declaring(site) == layout && elements != null) {
                use(elements.schema(), elements.name(), site.path().toString());
            }
        }
    }

    private void use(String schema, String table, String user) {
        String other = table.isEmpty() ? null : users.putIfAbsent(ColumnName.of(schema + "." + table), user);
        if (other != null) {
            obstacles.add(
                    user + " and " + other + " both map the table " + table + ", but Larch would store them apart."
                            + " Keep one of them. If they are the two sides of an association, give one mappedBy.");
        }
    }
}
