package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.value.Display;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A change that a bulk update makes to every entity that a query selects. Its path names a value or a to-one link of
 * the entity itself, or a field of an embedded value.
 */
public record Update(Kind kind, String path, @Nullable Object argument) {
    /** What is done to the value. Constants may be added. */
    public enum Kind {
        SET,
        ADD,
        MULTIPLY
    }

    public Update {
        Objects.requireNonNull(path, "An update needs a path.");
        if (kind != Kind.SET && !(argument instanceof Number)) {
            throw new IllegalArgumentException(
                    "The update of " + path + " needs a number, but got " + Display.value(argument) + ".");
        }
    }

    public static Update set(String path, @Nullable Object value) {
        return new Update(Kind.SET, path, value);
    }

    /** Adds to a number, which stays missing if it is. A result that does not fit its type fails the update. */
    public static Update add(String path, Number amount) {
        return new Update(Kind.ADD, path, amount);
    }

    /** Multiplies a number, which stays missing if it is. A result that does not fit its type fails the update. */
    public static Update multiply(String path, Number factor) {
        return new Update(Kind.MULTIPLY, path, factor);
    }
}
