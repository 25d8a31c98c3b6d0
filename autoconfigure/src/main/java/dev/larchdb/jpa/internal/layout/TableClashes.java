package dev.larchdb.jpa.internal.layout;

import dev.larchdb.jpa.internal.column.ColumnName;
import dev.larchdb.jpa.internal.declaration.AttributeScan;
import dev.larchdb.jpa.internal.error.Obstacles;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.Column;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.SecondaryTable;
import jakarta.persistence.Table;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds mappings that rely on SQL's tables in a way that has no counterpart: a table that is mapped twice, a check, or a collation. */
public final class TableClashes {
    private static final Pattern QUOTED = Pattern.compile("'[^']*'");
    private static final Pattern RULE = Pattern.compile("(?i)\\b(check|unique|not null|references|as|on update)\\b");
    private static final Pattern WITHOUT_CASE =
            Pattern.compile("(?i)ignorecase|\\bcitext\\b|\\bcollate\\s+(nocase|\\w+_ci)");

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
        refuseCheck(
                name,
                (table != null && table.check().length > 0)
                        || Stream.of(layout.type().getAnnotationsByType(SecondaryTable.class))
                                .anyMatch(each -> each.check().length > 0));
        for (Site site : layout.all(Site.class)) {
            JoinTable join = site instanceof Site.ToMany many
                    ? many.relation().joinTable()
                    : site instanceof Site.ToOne one ? one.relation().joinTable() : null;
            CollectionTable elements = site.path().attribute().find(CollectionTable.class);
            refuseCheck(
                    site.path().toString(),
                    (join != null && join.check().length > 0)
                            || site.path().attribute().all(JoinColumn.class).stream()
                                    .anyMatch(each -> each.check().length > 0));
            if (site instanceof Site.Basic basic && basic.declared().column() != null) {
                refuseRules(site, basic.declared().column());
            }
            if (layout.declaring(site) == layout && join != null) {
                use(join.schema(), join.name(), site.path().toString());
            } else if (layout.declaring(site) == layout && elements != null) {
                use(elements.schema(), elements.name(), site.path().toString());
            }
        }
    }

    private void refuseCheck(String where, boolean checked) {
        if (checked) {
            obstacles.add(where
                    + " has a check constraint in SQL, which Larch cannot run. Use a Bean Validation constraint.");
        }
    }

    private void refuseRules(Site site, Column column) {
        if (RULE.matcher(QUOTED.matcher(column.options()).replaceAll("")).find()) {
            obstacles.add(site.path() + " has a rule in the options of its @Column, which Larch cannot run. Use that"
                    + " annotation's other attributes, or a Bean Validation constraint.");
        }
        if (WITHOUT_CASE
                .matcher(QUOTED.matcher(column.columnDefinition()).replaceAll(""))
                .find()) {
            obstacles.add(site.path() + " has a column that compares text without regard to case, which Larch's do not."
                    + " Take that out of its definition, and use IgnoreCase or lower() in its queries.");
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
