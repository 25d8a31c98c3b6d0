package dev.larchdb.data.template.jpql.internal.result;

import dev.larchdb.data.mapping.internal.load.EntityLoader;
import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.engine.item.ItemSpace;
import org.springframework.data.projection.ProjectionFactory;

/** What results are made from. Within one, an entity is one object. */
public record RowContext(ItemSpace space, EntitySession session, ProjectionFactory proxies) {
    EntityLoader loader() {
        return session.loader();
    }
}
