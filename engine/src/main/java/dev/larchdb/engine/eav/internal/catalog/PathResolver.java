package dev.larchdb.engine.eav.internal.catalog;

import org.jspecify.annotations.Nullable;

/**
 * Says what the names in a path mean, for one entity type of one {@link Catalog}.
 *
 * <p>A stored schema keeps what a program no longer declares, so one name may fit several things in it. A program with
 * classes therefore resolves paths as it loads their properties, and only one without uses {@link StoredNames}.
 */
public interface PathResolver {

    /** What a path begins with. */
    sealed interface Start {}

    /** A path that crosses no link. */
    record Within(ValuePath path) implements Start {}

    /**
     * A path that begins with a link.
     *
     * @param name a name that no other link of the type has
     * @param many whether the link counts as a collection, as it may although the schema allows only one member
     * @param rest what follows the link, or null if the path ends there
     */
    record Crossing(
            String name,
            LinkEnd end,
            boolean many,
            PathResolver target,
            @Nullable String rest) implements Start {}

    StoredType type();

    /** Resolves a path as far as its first link, or wholly if it crosses none. */
    Start resolve(String path);
}
