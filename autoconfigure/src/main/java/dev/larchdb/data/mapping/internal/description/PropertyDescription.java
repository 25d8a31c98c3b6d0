package dev.larchdb.data.mapping.internal.description;

import org.jspecify.annotations.Nullable;

/**
 * How a property is stored. One that is neither a link nor an inverse holds a value.
 *
 * @param owned whether a link's targets are saved and deleted with their owner
 * @param required whether a link must have a target
 * @param inverseOf for an inverse, the name of the link in the class of its targets
 */
public record PropertyDescription(
        String storedName,
        boolean link,
        boolean owned,
        boolean required,
        @Nullable String inverseOf,
        @Nullable IndexDescription index) {

    public boolean isLinkOrInverse() {
        return link || inverseOf != null;
    }
}
