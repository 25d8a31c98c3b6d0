package dev.larchdb.data.mapping.internal.model;

import dev.larchdb.data.mapping.internal.shape.Accessor;
import dev.larchdb.engine.eav.internal.catalog.DeleteRule;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link MappingReader} finds of a link or an inverse.
 *
 * @param inverseOf for an inverse, the name of the link in the class of its targets
 * @param onDelete what the delete of a target does to the owners, unless the link is required
 * @param orderBy the {@link MemberOrder} in which the stored links are read, if they are sorted
 */
public record LinkParts(
        Accessor accessor,
        Class<?> target,
        @Nullable String inverseOf,
        Set<Trait> traits,
        DeleteRule onDelete,
        @Nullable String orderBy) {
    public LinkParts(
            Accessor accessor, Class<?> target, @Nullable String inverseOf, Set<Trait> traits, DeleteRule onDelete) {
        this(accessor, target, inverseOf, traits, onDelete, null);
    }

    public enum Trait {
        MANY,
        /** The targets have an order, and may repeat. */
        LIST,
        /** The property holds what stands for a target, which is not loaded with its owner. */
        LAZY,
        /** The targets are saved and deleted with their owner. */
        OWNED,
        /** The targets are saved with the entity that holds them, on either side of a link. */
        SAVES,
        /** The targets are deleted with the entity that holds them, on either side of a link. */
        DELETES,
        /** A target cannot be deleted, and a link to one cannot be null. */
        REQUIRED,
        /** Linking a target takes it from its former owner. Either side may say so. */
        EXCLUSIVE,
        /** An inverse may be declared with a subclass of the link's owner, and then has only those. */
        NARROWED
    }

    public boolean has(Trait trait) {
        return traits.contains(trait);
    }
}
