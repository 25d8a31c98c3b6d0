package dev.larchdb.data.criteria.internal;

import dev.larchdb.data.criteria.EntityQuery;
import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.internal.Entities;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.data.projection.ProjectionFactory;

/** Starts the queries of one template, and keeps what they have worked out about each class. */
public final class EntityQueries {
    private final Entities entities;
    private final LarchMappingContext context;
    private final ProjectionFactory proxies;
    private final Map<Class<?>, Source> sources = new ConcurrentHashMap<>();

    public EntityQueries(Entities entities, LarchMappingContext context, ProjectionFactory proxies) {
        this.proxies = proxies;
        this.entities = entities;
        this.context = context;
    }

    public <T> EntityQuery<T> of(Class<T> type) {
        return new MappedQuery<>(source(type));
    }

    Source source(Class<?> type) {
        Source source = sources.get(type);
        if (source == null) {
            source = new Source(this, entities.model(type));
            sources.put(type, source);
        }
        return source;
    }

    ProjectionFactory proxies() {
        return proxies;
    }

    Entities entities() {
        return entities;
    }

    LarchMappingContext context() {
        return context;
    }
}
