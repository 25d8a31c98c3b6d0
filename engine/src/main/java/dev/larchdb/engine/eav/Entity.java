package dev.larchdb.engine.eav;

import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One entity as it was loaded. */
public final class Entity {
    private final String type;
    private final Object id;
    private final Map<String, Object> values;

    Entity(String type, Object id, Map<String, Object> values) {
        this.type = type;
        this.id = id;
        this.values = values;
    }

    public @Nullable Object get(String attribute) {
        return values.get(attribute);
    }

    /** Returns the name of its own type, which may be a subtype of the one asked for. */
    public String type() {
        return type;
    }

    public Object id() {
        return id;
    }

    /** Returns its values that are not null, and the ids that its to-one links lead to. */
    public Map<String, Object> values() {
        return values;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Entity that
                && type.equals(that.type)
                && id.equals(that.id)
                && values.equals(that.values);
    }

    @Override
    public int hashCode() {
        return Objects.hash(type, id, values);
    }

    @Override
    public String toString() {
        return "Entity[type=" + type + ", id=" + id + ", values=" + values + "]";
    }
}
