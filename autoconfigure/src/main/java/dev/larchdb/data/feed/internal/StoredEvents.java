package dev.larchdb.data.feed.internal;

import dev.larchdb.data.feed.EntityChangeEvent;
import dev.larchdb.engine.Commit;
import dev.larchdb.engine.History;
import dev.larchdb.engine.eav.Entity;
import dev.larchdb.engine.eav.EntityChange;
import dev.larchdb.engine.eav.EntityChanges;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Space;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** The events of all entity types, by their stored names. */
record StoredEvents(History history) implements EventSource<Entity> {

    @Override
    public boolean concerns(Commit commit) {
        return ((KeyChanges) commit.changes())
                .keyChanges(
                        Space.ROW.key().toBytes(), Space.INDEX_PROGRESS.key().toBytes())
                .anyMatch(change -> change.key()[0] != Space.INDEX.tag());
    }

    @Override
    public void forEach(Commit commit, Consumer<EntityChangeEvent<Entity>> action) {
        try (EntityChanges changes = EntityChanges.of(history, commit)) {
            changes.all()
                    .forEachOrdered(change -> action.accept(new LoggedEvent<>(
                            commit,
                            change.kind(),
                            change.type(),
                            change.id(),
                            change.before(),
                            change.after(),
                            change.changed(),
                            (link, added) -> members(change, link, added))));
        }
    }

    private static Stream<Object> members(EntityChange change, String link, boolean added) {
        try {
            return added ? change.added(link) : change.removed(link);
        } catch (SchemaException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }
}
