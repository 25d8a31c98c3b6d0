package dev.larchdb.engine.structure;

import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A record of a {@link RecordTable}, as it was when it was read. */
public final class TableRecord {
    private final long id;
    private final Map<String, Object> values;

    TableRecord(long id, Map<String, Object> values) {
        this.id = id;
        this.values = values;
    }

    public @Nullable Object get(String column) {
        return values.get(column);
    }

    public long id() {
        return id;
    }

    /** Returns the columns that are not null, in the order of their names. */
    public Map<String, Object> values() {
        return values;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof TableRecord that && id == that.id && values.equals(that.values);
    }

    @Override
    public int hashCode() {
        return Objects.hash(id, values);
    }

    @Override
    public String toString() {
        return "TableRecord[id=" + id + ", values=" + values + "]";
    }
}
