package dev.larchdb.engine.eav.internal.catalog;

import dev.larchdb.engine.error.SchemaException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A link as one of its two ends sees it. Loads, saves and queries all cross links through this. */
public record LinkEnd(StoredLink link, boolean inverse) {

    /** Resolves the name of a link that starts at a type, or the inverse name of one that leads to it. */
    public static LinkEnd of(StoredType type, String name) {
        LinkEnd end = find(type, name);
        return end != null ? end : new LinkEnd(type.attribute(name).asLink(), false);
    }

    /** As {@link #of}, but gives null for a name that is no link's. An attribute hides an inverse of its name. */
    public static @Nullable LinkEnd find(StoredType type, String name) {
        StoredAttribute attribute = type.find(name);
        if (attribute != null) {
            return attribute.link() == null ? null : new LinkEnd(attribute.asLink(), false);
        }
        List<StoredLink> inverses = type.incoming().stream()
                .filter(link -> name.equals(link.definition().inverse()))
                .toList();
        if (inverses.size() > 1) {
            throw new SchemaException(
                    type + "." + name + " names the inverse of each of " + inverses + ". Give them different names.");
        }
        return inverses.isEmpty() ? null : new LinkEnd(inverses.get(0), true);
    }

    /** Returns the same link from its other end. */
    public LinkEnd opposite() {
        return new LinkEnd(link, !inverse);
    }

    /** Returns the type that the link allows at this end. */
    public StoredType near() {
        return inverse ? link.target() : link.owner();
    }

    /** Returns the type that the link allows at the other end. */
    public StoredType far() {
        return inverse ? link.owner() : link.target();
    }

    /** Tells whether an entity at this end may have more than one at the other. */
    public boolean many() {
        return inverse ? !link.definition().exclusive() : !link.toOne();
    }
}
