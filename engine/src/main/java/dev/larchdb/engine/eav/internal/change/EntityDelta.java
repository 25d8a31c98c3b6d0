package dev.larchdb.engine.eav.internal.change;

import dev.larchdb.engine.eav.internal.catalog.LinkEnd;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.change.TouchedEntity.Kind;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import dev.larchdb.engine.item.internal.KeyReader;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One entity on both sides of a change. Each row is read by the catalog of its own side, and one of them may be missing.
 *
 * @param changed the names of the values, links, inverses and large objects that differ
 * @param keys all that changed between the two sides, from which the members of links are read when they are asked for
 */
public record EntityDelta(@Nullable Row before, @Nullable Row after, Set<String> changed, KeyChanges keys) {

    public Kind kind() {
        return before == null ? Kind.INSERT : after == null ? Kind.DELETE : Kind.UPDATE;
    }

    /** Returns the entity as it became, or as it last was. */
    public Row row() {
        return after != null ? after : Objects.requireNonNull(before);
    }

    /** Returns the link or inverse of a name, also if the change has dropped it; or null if the name is no link's. */
    public @Nullable LinkEnd link(String name) {
        LinkEnd end = LinkEnd.find(row().type(), name);
        return end != null || before == null ? end : LinkEnd.find(before.type(), name);
    }

    /** Returns, ascending and lazily, the ids of the entities that a link has gained, or else of those that it has lost. */
    public Stream<Object> members(LinkEnd end, boolean added) {
        StoredLink link = end.link();
        byte[] id = row().type().encodeId(row().id());
        byte[] prefix = end.inverse() ? link.ownersOf(id) : link.toOne() ? valueOf(link, id) : link.targetsOf(id);
        return keys.keyChanges(prefix, Ranges.end(prefix))
                .filter(change -> change.added() == added)
                .map(change ->
                        end.far().idCodec().read(new KeyReader(change.key(), prefix.length, change.key().length)));
    }

    private static byte[] valueOf(StoredLink link, byte[] owner) {
        return link.owner()
                .rootKey(Space.ROW)
                .raw(owner)
                .longValue(link.attribute().slot())
                .toBytes();
    }
}
