package dev.larchdb.jpa.internal.layout;

import dev.larchdb.jpa.internal.column.ColumnName;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/**
 * Settles who writes a column that several attributes of an entity map. The column is stored once, and the basic attributes
 * that do not store it are worked out from it.
 */
public final class SharedColumns {
    /** Where a column's value is kept. */
    public sealed interface Home {}

    public record InId(KeyColumn column) implements Home {}

    public record InLink(ForeignKey key, KeyColumn column) implements Home {}

    public record InValue(Site.Basic site) implements Home {}

    private final EntityLayout layout;

    public SharedColumns(EntityLayout layout) {
        this.layout = layout;
    }

    /** Returns where a basic attribute gets its value, or null if it stores that itself. */
    public @Nullable Home homeOf(Site.Basic site) {
        // A parent entity has settled its own attributes, without regard to what its children add.
        EntityLayout declaring = layout.declaring(site);
        if (declaring != layout) {
            return new SharedColumns(declaring).homeOf((Site.Basic)
                    Objects.requireNonNull(declaring.site(site.path().dotted())));
        }
        if (site.isReadOnly()) {
            return writerOf(site.column(), null, true);
        }
        for (ForeignKey key : layout.foreignKeys) {
            KeyColumn column = key.column(site.column());
            if (column != null && key.columns().size() == 1 && !key.writesItself() && layout.declaring(key) == layout) {
                return new InLink(key, requireIdPart(site.path(), column));
            }
        }
        return null;
    }

    /** Returns what writes one of a link's columns in its place, or null if nothing does. */
    public @Nullable Home sourceOf(ForeignKey key, KeyColumn column) {
        if (key.association() != null && (key.identifies() || !column.isReadOnly())) {
            return new InLink(key, column);
        }
        Home writer = writerOf(column.name(), key, false);
        if (writer != null) {
            requireIdPart(layout.type().getSimpleName() + "." + key.name(), column);
        }
        return writer;
    }

    /** Returns where a column is kept, or null if the entity has none of that name. */
    public @Nullable Home find(ColumnName name) {
        Site.Basic value = name.among(layout.values(), Site.Basic::column);
        Home home = value == null ? null : homeOf(value);
        return value == null ? writerOf(name, null, true) : home != null ? home : new InValue(value);
    }

    private @Nullable Home writerOf(ColumnName name, @Nullable ForeignKey asking, boolean anyLink) {
        KeyColumn inId = name.among(layout.id.columns, KeyColumn::name);
        if (inId != null) {
            return new InId(inId);
        }
        Site.Basic value = name.among(
                layout.values().stream().filter(each -> !each.isReadOnly()).toList(), Site.Basic::column);
        if (value != null) {
            Home kept = anyLink ? homeOf(value) : null;
            return kept != null ? kept : new InValue(value);
        }
        InLink found = null;
        for (ForeignKey key : layout.foreignKeys) {
            KeyColumn column = key.equals(asking) ? null : key.column(name);
            boolean writes = column != null && key.association() != null && !column.isReadOnly();
            if (column != null && (writes || (anyLink && found == null))) {
                found = new InLink(key, requireIdPart(layout.type().getSimpleName() + "." + key.name(), column));
            }
        }
        return found;
    }

    private static KeyColumn requireIdPart(Object where, KeyColumn column) {
        if (column.part() == null) {
            throw new MappingException(
                    where + " shares the column " + column.name() + ", which refers to something other"
                            + " than an id. Keep the association alone, and read that value from its target.");
        }
        return column;
    }
}
