package dev.larchdb.jpa.internal.model;

import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.jpa.internal.column.ColumnName;
import dev.larchdb.jpa.internal.declaration.AttributeScan;
import dev.larchdb.jpa.internal.layout.EntityLayout;
import dev.larchdb.jpa.internal.layout.ForeignKey;
import dev.larchdb.jpa.internal.layout.SharedColumns;
import dev.larchdb.jpa.internal.layout.Site;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import dev.larchdb.jpa.internal.slot.ValueSlot;
import jakarta.persistence.CollectionTable;
import jakarta.persistence.DiscriminatorValue;
import jakarta.persistence.JoinTable;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * What SQL would call something that Larch stores under its Java name.
 *
 * @param path the stored attribute, with dots into embedded values, or nothing for the entity itself
 * @param sql such as {@code table pet} or {@code column owner_id}. Databases remember this text, so its form must stay.
 */
public record SqlName(String entity, String path, String sql, boolean link) {
    private static final String TABLE = "table ";
    private static final String COLUMN = "column ";

    /** Returns the names of an entity, and then those of the attributes that it does not inherit. */
    public static List<SqlName> of(EntityMapping mapping) {
        EntityLayout layout = mapping.layout;
        String entity = mapping.model.name();
        List<SqlName> names = new ArrayList<>(List.of(new SqlName(entity, "", ofEntity(layout), false)));
        for (Site.Basic site : layout.values()) {
            if (layout.declaring(site) == layout && new SharedColumns(layout).homeOf(site) == null) {
                names.add(new SqlName(entity, site.path().dotted(), COLUMN + site.column(), false));
            }
        }
        for (ForeignKey key : layout.foreignKeys) {
            if (layout.declaring(key) == layout) {
                String columns = key.columns().stream()
                        .map(column -> column.name().name())
                        .sorted()
                        .collect(Collectors.joining(", "));
                names.add(new SqlName(entity, key.name(), COLUMN + columns, true));
            }
        }
        for (Site.Elements site : layout.all(Site.Elements.class)) {
            if (layout.declaring(site) == layout) {
                addElements(mapping, site, names);
            }
        }
        for (ToManySlot slot : mapping.toMany) {
            if (layout.declaring(slot.site()) == layout) {
                addCollection(mapping, slot, names);
            }
        }
        return names;
    }

    /** Returns the table that an entity has if it has one of its own. */
    public static ColumnName table(Class<?> entity) {
        Table table = entity.getAnnotation(Table.class);
        return ColumnName.of(table == null ? "" : table.name(), AttributeScan.entityName(entity));
    }

    /** Returns the table of an association that has one. */
    public static ColumnName joinTable(EntityMapping owner, ToManySlot slot) {
        JoinTable stated = slot.site().relation().joinTable();
        return ColumnName.of(
                stated == null ? "" : stated.name(),
                table(owner.type()) + "_" + slot.site().path().attribute().name());
    }

    /** Tells a name that means the same in every entity, as that of a column does not. */
    public boolean isTable() {
        return sql.startsWith(TABLE);
    }

    private static String ofEntity(EntityLayout layout) {
        Table table = layout.type().getAnnotation(Table.class);
        if (layout.parent == null || table != null) {
            return TABLE
                    + (table == null || table.schema().isEmpty() ? "" : ColumnName.of(table.schema()) + ".")
                    + table(layout.type());
        }
        DiscriminatorValue value = layout.type().getAnnotation(DiscriminatorValue.class);
        return ofEntity(layout.root()) + " with the discriminator "
                + (value == null ? AttributeScan.entityName(layout.type()) : value.value());
    }

    private static void addElements(EntityMapping mapping, Site.Elements site, List<SqlName> names) {
        String entity = mapping.model.name();
        CollectionTable stated = site.path().attribute().find(CollectionTable.class);
        String table = TABLE
                + ColumnName.of(
                        stated == null ? "" : stated.name(),
                        entity + "_" + site.path().attribute().name());
        names.add(new SqlName(entity, site.flatName(), table, false));
        if (site.element() instanceof Site.Nested nested) {
            for (Site.Basic part : Site.find(nested.parts(), Site.Basic.class)) {
                String path = site.flatName() + "." + part.path().dotted();
                names.add(new SqlName(entity, path, COLUMN + part.column() + " of the " + table, false));
            }
        }
        mapping.values.stream()
                .filter(slot -> slot.accessor().name().equals(site.flatName()))
                .forEach(slot -> addReferences(entity, slot, site, table, names));
    }

    private static void addCollection(EntityMapping mapping, ToManySlot slot, List<SqlName> names) {
        String entity = mapping.model.name();
        Site.ToMany site = slot.site();
        boolean own = !mapping.link(slot.accessor()).inverse;
        String table = TABLE + (own ? joinTable(mapping, slot) : table(slot.target()));
        if (own) {
            names.add(new SqlName(entity, site.flatName(), table, true));
        }
        Accessor positions = slot.positions();
        if (positions != null) {
            OrderColumn stated = Objects.requireNonNull(site.path().attribute().find(OrderColumn.class));
            names.add(new SqlName(entity, positions.name(), column(stated.name(), site, "_order", table), true));
        }
        ValueSlot keys = slot.keys();
        if (keys != null) {
            MapKeyColumn stated = site.path().attribute().find(MapKeyColumn.class);
            String column = column(stated == null ? null : stated.name(), site, "_key", table);
            names.add(new SqlName(entity, keys.accessor().name(), column, false));
            addReferences(entity, keys, site, column, names);
        }
    }

    private static String column(@Nullable String stated, Site site, String suffix, String table) {
        return COLUMN
                + ColumnName.of(
                        Objects.requireNonNullElse(stated, ""),
                        site.path().attribute().name() + suffix) + " of the " + table;
    }

    private static void addReferences(String entity, ValueSlot slot, Site site, String within, List<SqlName> names) {
        for (Accessor link : slot.references().values()) {
            String part = link.name().substring(site.flatName().length());
            names.add(new SqlName(entity, link.name(), "reference" + part + " in the " + within, true));
        }
    }
}
