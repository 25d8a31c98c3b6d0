package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.PathResolver;
import dev.larchdb.engine.eav.query.internal.path.EntityScope;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The entity type of a family of queries, which remembers what they looked up in the schema that they last met. */
final class QueriedType {
    private record Known(Catalog catalog, @Nullable EntityScope scope) {}

    private final String name;
    private final Function<Catalog, @Nullable PathResolver> resolvers;
    private volatile @Nullable Known known;

    /** The function gives null for a schema that is older than the type. */
    QueriedType(String name, Function<Catalog, @Nullable PathResolver> resolvers) {
        this.name = name;
        this.resolvers = resolvers;
    }

    String name() {
        return name;
    }

    /** Tells whether the type counts as having no entities, because the schema is older than it. */
    boolean isNotYetIn(Catalog catalog) {
        return find(catalog) == null;
    }

    EntityScope scope(Catalog catalog) {
        return Objects.requireNonNull(find(catalog));
    }

    private @Nullable EntityScope find(Catalog catalog) {
        Known last = known;
        if (last == null || last.catalog() != catalog) {
            PathResolver resolver = resolvers.apply(catalog);
            last = new Known(catalog, resolver == null ? null : new EntityScope(resolver));
            known = last;
        }
        return last.scope();
    }
}
