package dev.larchdb.engine.structure;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A record of a {@link RecordTable}, as it was when it was read.
 *
 * @param values the columns that are not null, in the order of their names
 */
public record TableRecord(long id, Map<String, Object> values) {
    public @Nullable Object get(String column) {
        return values.get(column);
    }
}
