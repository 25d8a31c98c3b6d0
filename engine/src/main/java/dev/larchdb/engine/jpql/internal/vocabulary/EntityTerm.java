package dev.larchdb.engine.jpql.internal.vocabulary;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.schema.ValueType;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** An entity type. Its {@link #toStored} takes an entity or an id. Equal types must give equal terms. */
public interface EntityTerm extends Term {
    /** Returns what resolves the {@link PropertyTerm#step() steps} of its properties in a schema, or null if that lacks the type. */
    @Nullable
    PathResolver resolver(Catalog catalog);

    PropertyTerm id();

    @Nullable
    PropertyTerm version();

    /** Returns the top of its hierarchy. */
    EntityTerm root();

    /** Tells whether this is the other type or a subtype of it. */
    boolean isA(EntityTerm other);

    @Override
    default ValueType stored() {
        return id().term().stored();
    }

    /** Returns what a path of dotted names stands for, if nothing is stored under it, and else null. */
    default @Nullable Detour detour(String path) {
        return null;
    }

    /** Returns where the keys or the indexes of a link's members are, or null if the link's own order is all there is. */
    default @Nullable Places places(String link) {
        return null;
    }

    /**
     * Returns what makes a value fit to be assigned to a path, or refuses the value. It throws an
     * {@link IllegalArgumentException} itself if the path cannot be assigned.
     */
    default UnaryOperator<@Nullable Object> assigning(String path) {
        return value -> value;
    }

    /**
     * The path of dotted names that another stands for.
     *
     * @param term that of the other's values, if they are simple ones
     */
    record Detour(String path, @Nullable Term term) {}

    /** The keys of a map of entities, or the indexes of a list that is stored without an order. */
    record Places(Keeper keeper, String path) {
        public enum Keeper {
            /** The path leads from each member to its key. */
            MEMBER,
            /** The path leads from the owner to a map from each key to its member's id. */
            MAP,
            /** The path leads from the owner to a second link, which has the members in their order. */
            LIST
        }
    }
}
