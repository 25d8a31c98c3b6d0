package dev.larchdb.data.criteria.internal;

import dev.larchdb.data.mapping.internal.Load;
import dev.larchdb.engine.item.ItemSpace;
import org.springframework.data.projection.ProjectionFactory;

/**
 * What results are made from.
 *
 * @param depth how many projections lie around the one that is being made
 */
record Reading(ItemSpace space, Load load, ProjectionFactory proxies, int depth) {
    Reading deeper() {
        return new Reading(space, load, proxies, depth + 1);
    }
}
