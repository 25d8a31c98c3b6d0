package dev.larchdb.engine.eav;

import dev.larchdb.engine.Commit;
import dev.larchdb.engine.History;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.change.EntityDeltas;
import dev.larchdb.engine.eav.internal.change.Transition;
import java.util.stream.Stream;

/**
 * What a commit, or a stretch of history, did to entities. It holds the states on both sides open, so close it when done.
 * Use it from one thread at a time.
 *
 * <pre>{@code
 * try (EntityChanges changes = EntityChanges.of(db.history(), commit)) {
 *     changes.ofType("Track").forEach(change -> index(change.id(), change.after()));
 * }
 * }</pre>
 *
 * <p>A changed link is a change of its owner, and of its target too if the link's inverse has a name.
 */
public final class EntityChanges implements AutoCloseable {

    private final Transition transition;

    EntityChanges(Transition transition) {
        this.transition = transition;
    }

    public static EntityChanges of(History history, Commit commit) {
        return new EntityChanges(Transition.of(history, commit));
    }

    /** Returns what turns the state at one commit into the state at another. */
    public static EntityChanges between(History history, long from, long to) {
        return new EntityChanges(Transition.between(history, from, to));
    }

    /** Returns one change for each entity, lazily: type by type, and by ascending id. */
    public Stream<EntityChange> all() {
        return transition.entities().all().map(EntityChange::new);
    }

    /** Returns the changes of a type and its subtypes. There are none if the schema then had no type of that name. */
    public Stream<EntityChange> ofType(String name) {
        EntityDeltas deltas = transition.entities();
        StoredType type = deltas.find(name);
        return type == null ? Stream.empty() : deltas.of(type).map(EntityChange::new);
    }

    @Override
    public void close() {
        transition.close();
    }
}
