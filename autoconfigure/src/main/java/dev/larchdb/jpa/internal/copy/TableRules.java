package dev.larchdb.jpa.internal.copy;

import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import dev.larchdb.jpa.internal.column.ColumnName;
import dev.larchdb.jpa.internal.declaration.VendorAnnotations;
import dev.larchdb.jpa.internal.layout.SharedColumns;
import dev.larchdb.jpa.internal.layout.Site;
import dev.larchdb.jpa.internal.layout.TableIndexes;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.model.EntityMappings;
import dev.larchdb.jpa.internal.model.SqlName;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import dev.larchdb.jpa.internal.slot.ToOneSlot;
import jakarta.persistence.Version;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the rules that scripts gave the old tables and that no annotation states, since those do not come along. */
final class TableRules {
    private final DatabaseMetaData database;
    private final @Nullable String catalog;
    private final @Nullable String schema;
    private final List<String> tables = new ArrayList<>();
    private final Set<String> found = new LinkedHashSet<>();

    private TableRules(Connection connection) throws SQLException {
        this.database = connection.getMetaData();
        this.catalog = connection.getCatalog();
        this.schema = connection.getSchema();
        try (ResultSet rows = database.getTables(catalog, schema, "%", new String[] {"TABLE", "BASE TABLE"})) {
            while (rows.next()) {
                tables.add(rows.getString("TABLE_NAME"));
            }
        }
    }

    /** Returns each such rule of the connection's schema, with its place and the remedy. */
    static List<String> unstated(EntityMappings mappings, Connection connection) throws SQLException {
        TableRules rules = new TableRules(connection);
        for (EntityMapping mapping : mappings.all()) {
            String table = rules.find(SqlName.table(mapping.type()));
            if (table != null) {
                rules.checkUnique(mapping, table);
                rules.checkColumns(mapping, table);
                rules.checkForeignKeys(mapping, table);
            }
            for (ToManySlot slot : mapping.toMany) {
                rules.checkJoinTable(mapping, slot);
            }
        }
        return List.copyOf(rules.found);
    }

    private @Nullable String find(ColumnName table) {
        return table.among(tables, ColumnName::of);
    }

    private void checkUnique(EntityMapping mapping, String table) throws SQLException {
        Map<String, List<String>> indexes = new LinkedHashMap<>();
        try (ResultSet rows = database.getIndexInfo(catalog, schema, table, true, true)) {
            while (rows.next()) {
                String column = rows.getString("COLUMN_NAME");
                if (column != null) {
                    indexes.computeIfAbsent(rows.getString("INDEX_NAME"), name -> new ArrayList<>())
                            .add(column.toLowerCase(Locale.ROOT));
                }
            }
        }
        for (List<String> columns : indexes.values()) {
            if (!TableIndexes.areUnique(mapping.layout, columns)) {
                found.add(mapping.model.name() + " is unique by " + String.join(", ", columns)
                        + ". Say so with @Column(unique = true) or @Table(uniqueConstraints).");
            }
        }
    }

    private void checkColumns(EntityMapping mapping, String table) throws SQLException {
        try (ResultSet rows = database.getColumns(catalog, schema, table, "%")) {
            while (rows.next()) {
                SharedColumns.Home home = table.equals(rows.getString("TABLE_NAME"))
                        ? new SharedColumns(mapping.layout).find(ColumnName.of(rows.getString("COLUMN_NAME")))
                        : null;
                boolean required = rows.getInt("NULLABLE") == DatabaseMetaData.columnNoNulls;
                if (home instanceof SharedColumns.InValue value) {
                    checkValue(value.site(), required, rows);
                } else if (home instanceof SharedColumns.InLink link && required) {
                    mapping.toOne.stream()
                            .filter(slot ->
                                    slot.accessor().name().equals(link.key().name()) && slot.nullable())
                            .filter(slot -> slot.site() == null || !isValidated(slot.site()))
                            .forEach(slot -> found.add(slot.accessor().where()
                                    + " is NOT NULL. Say so with @JoinColumn(nullable = false)."));
                }
            }
        }
    }

    private void checkValue(Site.Basic site, boolean required, ResultSet column) throws SQLException {
        if (required
                && site.mapper().limits().nullable()
                && !site.path().attribute().rawType().isPrimitive()
                && !site.path().attribute().has(Version.class)
                && !isValidated(site)) {
            found.add(site.path() + " is NOT NULL. Say so with @Column(nullable = false).");
        }
        if (column.getString("TYPE_NAME").matches("(?i).*(ignorecase|citext).*")) {
            found.add(site.path() + " is compared without regard to case. Use IgnoreCase or lower() in its queries.");
        }
        int precision = column.getInt("COLUMN_SIZE");
        int scale = column.getInt("DECIMAL_DIGITS");
        if (site.mapper().javaType() == BigDecimal.class
                && scale > 0
                && scale != site.mapper().limits().scale()) {
            found.add(site.path() + " is rounded to " + scale + " places. Say so with @Column(precision = " + precision
                    + ", scale = " + scale + ").");
        }
    }

    private void checkForeignKeys(EntityMapping mapping, String table) throws SQLException {
        try (ResultSet rows = database.getImportedKeys(catalog, schema, table)) {
            while (rows.next()) {
                int rule = rows.getInt("DELETE_RULE");
                boolean cascade = rule == DatabaseMetaData.importedKeyCascade;
                if ((cascade || rule == DatabaseMetaData.importedKeySetNull)
                        && new SharedColumns(mapping.layout).find(ColumnName.of(rows.getString("FKCOLUMN_NAME")))
                                instanceof SharedColumns.InLink link) {
                    for (ToOneSlot slot : mapping.toOne) {
                        if (slot.accessor().name().equals(link.key().name()) && slot.onDelete() == DeleteRule.REFUSE) {
                            addOnDelete(slot.accessor().where(), cascade ? "CASCADE" : "SET_NULL");
                        }
                    }
                }
            }
        }
    }

    private void checkJoinTable(EntityMapping mapping, ToManySlot slot) throws SQLException {
        LinkProperty link = mapping.link(slot.accessor());
        String table = link.inverse || !link.required ? null : find(SqlName.joinTable(mapping, slot));
        if (table == null) {
            return;
        }
        try (ResultSet rows = database.getImportedKeys(catalog, schema, table)) {
            while (rows.next()) {
                if (rows.getInt("DELETE_RULE") == DatabaseMetaData.importedKeyCascade
                        && SqlName.table(slot.target()).resembles(ColumnName.of(rows.getString("PKTABLE_NAME")))) {
                    addOnDelete(slot.accessor().where(), "CASCADE");
                }
            }
        }
    }

    private void addOnDelete(String where, String action) {
        found.add(where + " has ON DELETE " + action.replace('_', ' ') + ". Say so with @OnDelete(action = " + action
                + "), or Larch refuses the delete.");
    }

    private static boolean isValidated(Site site) {
        return Stream.of("NotNull", "NotBlank", "NotEmpty")
                .anyMatch(name -> VendorAnnotations.constraint(
                                site.path().attribute().annotations(), "jakarta.validation.constraints." + name)
                        != null);
    }
}
