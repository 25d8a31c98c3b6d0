package dev.larchdb.data.template.jpql.internal.result;

import dev.larchdb.data.mapping.internal.load.EntityLoader;
import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.engine.item.ItemSpace;
import org.jspecify.annotations.Nullable;
import org.springframework.data.projection.ProjectionFactory;

/** What results are made from. Within one, an entity is one object. */
public final class RowContext {
    private final ItemSpace space;
    private final EntitySessions sessions;
    private final ProjectionFactory proxies;
    private @Nullable EntitySession session;

    public RowContext(ItemSpace space, EntitySessions sessions, ProjectionFactory proxies) {
        this.space = space;
        this.sessions = sessions;
        this.proxies = proxies;
    }

    ItemSpace space() {
        return space;
    }

    /** Opens a session only for results that hold entities. */
    EntitySession session() {
        if (session == null) {
            session = sessions.open(space);
        }
        return session;
    }

    EntityLoader loader() {
        return session().loader();
    }

    ProjectionFactory proxies() {
        return proxies;
    }
}
