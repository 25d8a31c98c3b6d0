package dev.larchdb.data.criteria.internal;

import dev.larchdb.data.criteria.EntityQuery;
import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import org.springframework.data.projection.ProjectionFactory;

/** Starts the queries of one template. */
public final class EntityQueries {
    private final QueryMappers mappers;
    private final Projections projections = new Projections();
    private final ProjectionFactory proxies;

    public EntityQueries(EntitySessions sessions, LarchMappingContext context, ProjectionFactory proxies) {
        this.mappers = new QueryMappers(sessions, context);
        this.proxies = proxies;
    }

    public <T> EntityQuery<T> of(Class<T> type) {
        return new MappedQuery<>(mappers.of(type), projections, proxies);
    }

    public ProjectionById projection(Class<?> entity, Class<?> type) {
        QueryMapper mapper = mappers.of(entity);
        return new ProjectionById(mapper, projections.of(mapper, type));
    }
}
