package dev.larchdb.data.template.jpql.internal.result;

import dev.larchdb.data.mapping.internal.load.EntityLoader;
import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.load.EntitySessions;
import dev.larchdb.engine.item.ItemSpace;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.data.projection.ProjectionFactory;

/** What results are made from. Within one, an entity is one object. */
public final class RowContext {
    private final @Nullable ItemSpace space;
    private final Supplier<EntitySession> opener;
    private final ProjectionFactory proxies;
    private @Nullable EntitySession session;

    public RowContext(ItemSpace space, EntitySessions sessions, ProjectionFactory proxies) {
        this.space = space;
        this.opener = () -> sessions.open(space);
        this.proxies = proxies;
    }

    /** Creates a context for results that hold whole entities, which come from a session that the caller has. */
    public RowContext(EntitySession session, ProjectionFactory proxies) {
        this.space = null;
        this.opener = () -> session;
        this.proxies = proxies;
    }

    ItemSpace space() {
        return Objects.requireNonNull(space);
    }

    /** Opens a session only for results that hold entities. */
    EntitySession session() {
        if (session == null) {
            session = opener.get();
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
