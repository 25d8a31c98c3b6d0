package dev.larchdb.engine.eav.query;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row of an aggregation.
 *
 * @param keys the values that its entities share, one for each path that was grouped by
 * @param values one figure for each {@link Aggregate}
 */
public record Group(List<@Nullable Object> keys, List<@Nullable Object> values) {
    public Group {
        keys = Collections.unmodifiableList(new ArrayList<>(keys));
        values = Collections.unmodifiableList(new ArrayList<>(values));
    }

    public <K> @Nullable K key(int position, Class<K> type) {
        return type.cast(keys.get(position));
    }

    public <V> @Nullable V value(int position, Class<V> type) {
        return type.cast(values.get(position));
    }
}
