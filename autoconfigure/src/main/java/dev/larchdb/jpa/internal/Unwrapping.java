package dev.larchdb.jpa.internal;

import jakarta.persistence.PersistenceException;
import java.util.stream.Stream;

final class Unwrapping {
    private Unwrapping() {}

    /** Returns the first of some objects that has a type. */
    static <T> T among(Class<T> type, Object... candidates) {
        return Stream.of(candidates)
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst()
                .orElseThrow(() -> new PersistenceException(
                        "Larch has no " + type.getName() + " to unwrap. Use the standard's interfaces."));
    }
}
