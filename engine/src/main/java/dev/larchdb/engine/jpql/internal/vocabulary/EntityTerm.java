package dev.larchdb.engine.jpql.internal.vocabulary;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.schema.ValueType;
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
}
