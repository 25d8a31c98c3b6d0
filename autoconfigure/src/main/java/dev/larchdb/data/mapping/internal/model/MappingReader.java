package dev.larchdb.data.mapping.internal.model;

import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Reads one kind of annotations. Models, loads, schemas and statements know only what this tells them. */
public interface MappingReader {
    boolean isEntity(Class<?> type);

    /** Names, for messages, what makes a class an entity. */
    String entityMarker();

    /** Finds the classes that the reader was told to look for, unless that has been done. */
    default void initialize() {}

    /** Returns the entity classes that have been met, in the order of their names, each with its stored name. */
    Map<Class<?>, String> entityClasses();

    /** Describes an entity class with all that it inherits, or throws a {@code MappingException}. */
    EntityParts read(Class<?> type);

    /**
     * Returns what warns, once for each entity class that it is given, of declarations that have no effect.
     *
     * @param validated tells whether saves are validated
     */
    default Consumer<List<Class<?>>> warnings(BooleanSupplier validated) {
        return types -> {};
    }
}
