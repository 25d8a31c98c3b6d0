package dev.larchdb.engine.eav.query;

import dev.larchdb.engine.eav.internal.Catalog;
import org.jspecify.annotations.Nullable;

/** The entity type of a family of queries, which remembers what they looked up in the schema that they last met. */
final class Subject {
    private record Known(Catalog catalog, Scope scope) {}

    private final String name;
    private final boolean lenient;
    private volatile @Nullable Known known;

    Subject(String name, boolean lenient) {
        this.name = name;
        this.lenient = lenient;
    }

    String name() {
        return name;
    }

    /** Tells whether the type counts as having no entities, because the schema is older than it. */
    boolean isNotYetIn(Catalog catalog) {
        return lenient && catalog.find(name) == null;
    }

    Scope scope(Catalog catalog) {
        Known last = known;
        if (last == null || last.catalog() != catalog) {
            last = new Known(catalog, new Scope(catalog.entity(name), lenient));
            known = last;
        }
        return last.scope();
    }
}
