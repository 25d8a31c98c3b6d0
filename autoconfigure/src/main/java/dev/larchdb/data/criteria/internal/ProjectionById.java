package dev.larchdb.data.criteria.internal;

import dev.larchdb.data.mapping.internal.load.EntityLoader;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.item.ItemSpace;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.data.projection.ProjectionFactory;

/** Gives entities that something other than criteria has selected as a projection, reading only what that needs. */
public final class ProjectionById {
    private final QueryMapper mapper;
    private final Projection projection;

    ProjectionById(QueryMapper mapper, Projection projection) {
        this.mapper = mapper;
        this.projection = projection;
    }

    public @Nullable Object read(Object storedId, ItemSpace space, EntityLoader loader, ProjectionFactory proxies) {
        List<List<@Nullable Object>> found =
                mapper.all().where(Criteria.where(Query.ID).is(storedId)).select(space, projection.paths());
        return found.isEmpty() ? null : projection.read(found.get(0), new ProjectionContext(space, loader, proxies, 0));
    }
}
