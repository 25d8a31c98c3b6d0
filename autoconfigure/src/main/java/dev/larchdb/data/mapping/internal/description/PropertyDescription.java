package dev.larchdb.data.mapping.internal.description;

import org.jspecify.annotations.Nullable;

/**
 * How a property is stored. One that is neither a link nor an inverse holds a value.
 *
 * @param owned whether a link's targets are saved and deleted with their owner
 * @param required whether a link must have a target
 * @param foreignKey whether a link's target cannot be deleted, even if the link may be null
 * @param saves whether the targets are saved with the entity, apart from being owned
 * @param deletes whether the targets are deleted with the entity, apart from being owned
 * @param orderBy the order of a collection's members, if it states one
 * @param inverseOf for an inverse, the name of the link in the class of its targets
 */
public record PropertyDescription(
        String storedName,
        boolean link,
        boolean owned,
        boolean required,
        boolean foreignKey,
        boolean saves,
        boolean deletes,
        @Nullable String orderBy,
        @Nullable String inverseOf,
        @Nullable IndexDescription index) {

    public boolean isLinkOrInverse() {
        return link || inverseOf != null;
    }
}
