package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.Catalog;
import dev.larchdb.engine.eav.internal.PathResolver;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The entity type of a family of queries, which remembers what they looked up in the schema that they last met. */
final class Subject {
    private record Known(Catalog catalog, @Nullable Scope scope) {}

    private final String name;
    private final Function<Catalog, @Nullable PathResolver> resolvers;
    private volatile @Nullable Known known;

    /** The function gives null for a schema that is older than the type. */
    Subject(String name, Function<Catalog, @Nullable PathResolver> resolvers) {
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

    Scope scope(Catalog catalog) {
        return Objects.requireNonNull(find(catalog));
    }

    private @Nullable Scope find(Catalog catalog) {
        Known last = known;
        if (last == null || last.catalog() != catalog) {
            PathResolver resolver = resolvers.apply(catalog);
            last = new Known(catalog, resolver == null ? null : new Scope(resolver));
            known = last;
        }
        return last.scope();
    }
}
