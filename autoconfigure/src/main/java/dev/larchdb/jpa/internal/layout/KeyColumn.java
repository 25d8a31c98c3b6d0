package dev.larchdb.jpa.internal.layout;

import dev.larchdb.jpa.internal.column.ColumnName;
import jakarta.persistence.JoinColumn;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A column that holds an id, or one part of a composite id: a column of a primary key, or a join column.
 *
 * @param part the way to that part in the stored id. It is null for a join column that refers to something else.
 */
public record KeyColumn(
        ColumnName name, @Nullable List<String> part, boolean insertable, boolean updatable, boolean nullable) {
    /** Returns the join columns that lead to an id. Those that are not stated are named after a prefix. */
    static List<KeyColumn> joining(List<KeyColumn> id, List<JoinColumn> stated, String prefix) {
        List<KeyColumn> columns = new ArrayList<>();
        for (int i = 0; i < (stated.isEmpty() ? id.size() : stated.size()); i++) {
            JoinColumn join = stated.isEmpty() ? null : stated.get(i);
            KeyColumn to = join == null || join.referencedColumnName().isEmpty()
                    ? id.get(Math.min(i, id.size() - 1))
                    : ColumnName.of(join.referencedColumnName()).among(id, KeyColumn::name);
            columns.add(new KeyColumn(
                    ColumnName.of(join == null ? "" : join.name(), prefix + "_" + (to == null ? "" : to.name())),
                    to == null ? null : to.part(),
                    join == null || join.insertable(),
                    join == null || join.updatable(),
                    join == null
                            || (join.nullable() && !join.columnDefinition().matches("(?is).*\\bnot\\s+null\\b.*"))));
        }
        return columns;
    }

    public boolean isReadOnly() {
        return !insertable && !updatable;
    }

    /** Returns this column for an id that has the present one as a part. */
    KeyColumn within(List<String> outer) {
        List<String> whole = new ArrayList<>(outer);
        whole.addAll(part == null ? List.of() : part);
        return new KeyColumn(name, whole, true, false, false);
    }

    /** Returns what this column holds of a stored id. */
    public @Nullable Object valueIn(@Nullable Object storedId) {
        Object value = storedId;
        for (String step : Objects.requireNonNull(part)) {
            value = value instanceof Map<?, ?> parts ? parts.get(step) : null;
        }
        return value;
    }

    /** Puts the values of all of an id's columns together, which gives null if any of them is. */
    @SuppressWarnings("unchecked")
    public static @Nullable Object compose(List<KeyColumn> columns, Function<KeyColumn, @Nullable Object> values) {
        Map<String, Object> whole = new LinkedHashMap<>();
        for (KeyColumn column : columns) {
            Object value = values.apply(column);
            List<String> part = Objects.requireNonNull(column.part());
            if (value == null || part.isEmpty()) {
                return value;
            }
            Map<String, Object> holder = whole;
            for (String step : part.subList(0, part.size() - 1)) {
                holder = (Map<String, Object>)
                        holder.computeIfAbsent(step, absent -> new LinkedHashMap<String, Object>());
            }
            holder.put(part.get(part.size() - 1), value);
        }
        return whole;
    }
}
