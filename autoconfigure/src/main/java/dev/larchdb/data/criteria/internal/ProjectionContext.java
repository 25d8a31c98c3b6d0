package dev.larchdb.data.criteria.internal;

import dev.larchdb.data.mapping.internal.load.EntityLoader;
import dev.larchdb.engine.item.ItemSpace;
import org.springframework.data.projection.ProjectionFactory;

/**
 * What results are made from.
 *
 * @param depth how many projections lie around the one that is being made
 */
record ProjectionContext(ItemSpace space, EntityLoader loader, ProjectionFactory proxies, int depth) {
    ProjectionContext deeper() {
        return new ProjectionContext(space, loader, proxies, depth + 1);
    }
}
