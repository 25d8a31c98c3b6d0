package dev.larchdb.engine.eav;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One entity as it was loaded.
 *
 * @param type the name of its own type, which may be a subtype of the one asked for
 * @param values its values that are not null, and the ids that its to-one links lead to
 */
public record Entity(String type, Object id, Map<String, Object> values) {
    public @Nullable Object get(String attribute) {
        return values.get(attribute);
    }
}
