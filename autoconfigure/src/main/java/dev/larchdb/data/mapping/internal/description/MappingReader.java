package dev.larchdb.data.mapping.internal.description;

import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.springframework.data.mapping.PersistentEntity;
import org.springframework.data.mapping.PersistentProperty;

/**
 * Reads how classes are mapped. Models, loads and saves know only what this tells them.
 *
 * <p>Larch's annotations are read by default. A mapping context that implements this interface is its own reader.
 */
public interface MappingReader {
    ClassDescription describe(Class<?> type);

    /** The property may still be under construction, so ask it only for its name, type, members and annotations. */
    PropertyDescription describe(PersistentProperty<?> property);

    /** Returns the roles of such a property, given those that Spring Data's own annotations give it. */
    PropertyRoles roles(PersistentProperty<?> property, PropertyRoles bySpringData);

    /** Names, for messages, what makes a class an entity. */
    String entityMarker();

    /** Tells whether a class declares a link or an inverse, without making a model of it. */
    default boolean declaresLinks(Class<?> type) {
        return false;
    }

    /** Refuses an entity class or an embedded one that declares something which would be lost by passing over it. */
    default void check(PersistentEntity<?, ?> type, boolean embedded) {}

    /**
     * Returns what warns, once for each class that it is given, of declarations that have no effect.
     *
     * @param validated tells whether saves are validated
     */
    default Consumer<List<PersistentEntity<?, ?>>> warnings(BooleanSupplier validated) {
        return types -> {};
    }

    default boolean isEntity(Class<?> type) {
        return describe(type).entity();
    }

    /** Tells whether a class or any of its supertypes is an entity. */
    default boolean isOrExtendsEntity(Class<?> type) {
        Class<?> above = type.getSuperclass();
        return isEntity(type)
                || (above != null && isOrExtendsEntity(above))
                || Stream.of(type.getInterfaces()).anyMatch(this::isOrExtendsEntity);
    }
}
