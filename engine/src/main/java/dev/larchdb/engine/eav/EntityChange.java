package dev.larchdb.engine.eav;

import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.change.EntityDelta;
import dev.larchdb.engine.eav.internal.value.Display;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** What happened to one entity. Each side is read by the schema that the database had then. */
public final class EntityChange {

    /** Whether the entity came, stayed or went. */
    public enum Kind {
        INSERT,
        UPDATE,
        DELETE
    }

    private final EntityDelta delta;

    EntityChange(EntityDelta delta) {
        this.delta = delta;
    }

    public Kind kind() {
        return Kind.valueOf(delta.kind().name());
    }

    /** Returns the name of the entity's own type, which may be a subtype of the one asked for. */
    public String type() {
        return delta.row().type().name();
    }

    public Object id() {
        return delta.row().id();
    }

    /** Returns the entity as it was, unless it was inserted. */
    public Optional<Entity> before() {
        return Optional.ofNullable(delta.before()).map(Entities::entity);
    }

    /** Returns the entity as it became, unless it was deleted. */
    public Optional<Entity> after() {
        return Optional.ofNullable(delta.after()).map(Entities::entity);
    }

    /** Returns the names of the values, links, inverses and large objects that differ. A list differs if its order does. */
    public Set<String> changed() {
        return delta.changed();
    }

    /**
     * Returns the ids that a link or an inverse has gained, ascending and lazily.
     *
     * @throws dev.larchdb.engine.error.SchemaException if the entity has no such link
     */
    public Stream<Object> added(String link) {
        return delta.members(end(link), true);
    }

    /** Returns the ids that a link or an inverse has lost, as {@link #added} does. */
    public Stream<Object> removed(String link) {
        return delta.members(end(link), false);
    }

    private LinkEnd end(String name) {
        LinkEnd end = delta.link(name);
        return end != null ? end : LinkEnd.of(delta.row().type(), name);
    }

    @Override
    public String toString() {
        return kind() + " " + type() + " " + Display.value(id()) + " " + changed();
    }
}
