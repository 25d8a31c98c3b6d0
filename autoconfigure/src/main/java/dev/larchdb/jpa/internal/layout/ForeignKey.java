package dev.larchdb.jpa.internal.layout;

import dev.larchdb.jpa.internal.column.ColumnName;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Join columns in an entity's own row, which become a link to one entity.
 *
 * @param association the attribute that holds the target. There is none where only the target's collection names the columns.
 */
public record ForeignKey(String name, Class<?> target, List<KeyColumn> columns, Site.@Nullable ToOne association) {
    /** Tells whether the target is part of the entity's id, or supplies one. */
    public boolean identifies() {
        return association != null && (association.path().first().isId() || association.mapsId() != null);
    }

    /** Tells whether the association writes all of its columns itself. */
    public boolean writesItself() {
        return association != null && (identifies() || columns.stream().noneMatch(KeyColumn::isReadOnly));
    }

    public @Nullable KeyColumn column(ColumnName name) {
        return name.among(columns, KeyColumn::name);
    }

    boolean hasColumns(List<KeyColumn> others) {
        return others.size() == columns.size() && others.stream().allMatch(other -> column(other.name()) != null);
    }
}
