package dev.larchdb.jpa.internal.query;

import jakarta.persistence.Parameter;
import org.jspecify.annotations.Nullable;

/**
 * A parameter of a statement in text.
 *
 * @param key its name, or its position as a text
 */
record QueryParameter<T>(String key, Class<T> type) implements Parameter<T> {
    @Override
    public @Nullable String getName() {
        return isPositional() ? null : key;
    }

    @Override
    public @Nullable Integer getPosition() {
        return isPositional() ? Integer.valueOf(key) : null;
    }

    @Override
    public Class<T> getParameterType() {
        return type;
    }

    @Override
    public String toString() {
        return (isPositional() ? "?" : ":") + key;
    }

    private boolean isPositional() {
        return Character.isDigit(key.charAt(0));
    }
}
