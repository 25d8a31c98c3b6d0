package dev.larchdb.engine.eav.internal;

import dev.larchdb.engine.error.SchemaException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A link as one of its two ends sees it. Loads, saves and queries all cross links through this. */
public record LinkEnd(StoredLink link, boolean inverse) {

    /** Resolves the name of a link that starts at a type, or the inverse name of one that leads to it. */
    public static LinkEnd of(StoredEntity type, String name) {
        LinkEnd end = find(type, name);
        return end != null ? end : new LinkEnd(type.attribute(name).asLink(), false);
    }

    /** As {@link #of}, but gives null for a name that is no link's. An attribute hides an inverse of its name. */
    static @Nullable LinkEnd find(StoredEntity type, String name) {
        StoredAttribute attribute = type.find(name);
        if (attribute != null) {
            return attribute.link() == null ? null : new LinkEnd(attribute.asLink(), false);
        }
        List<StoredLink> inverses = type.incoming().stream()
                .filter(link -> name.equals(link.definition().inverse()))
                .toList();
        if (inverses.size() > 1) {
            throw new SchemaException(
                    type + "." + name + " names the inverse of each of " + inverses + ". Give them different names.");
        }
        return inverses.isEmpty() ? null : new LinkEnd(inverses.get(0), true);
    }

    /** Returns the same link from its other end. */
    public LinkEnd opposite() {
        return new LinkEnd(link, !inverse);
    }

    /** Returns the type that the link allows at this end. */
    public StoredEntity near() {
        return inverse ? link.target() : link.owner();
    }

    /** Returns the type that the link allows at the other end. */
    public StoredEntity far() {
        return inverse ? link.owner() : link.target();
    }

    /** Tells whether an entity at this end may have more than one at the other. */
    public boolean many() {
        return inverse ? !link.definition().exclusive() : !link.toOne();
    }

    public IdCursor others(EntityReader reader, Object id) {
        return inverse ? reader.owners(link, id) : reader.targets(link, id);
    }

    public long count(EntityReader reader, Object id) {
        return inverse ? reader.countOwners(link, id) : reader.countTargets(link, id);
    }

    public boolean joins(EntityReader reader, Object id, Object other) {
        return inverse ? reader.linked(link, other, id) : reader.linked(link, id, other);
    }

    public boolean add(EntityWriter writer, Object id, Object other) {
        return inverse ? writer.link(link, other, id) : writer.link(link, id, other);
    }

    public boolean remove(EntityWriter writer, Object id, Object other) {
        return inverse ? writer.unlink(link, other, id) : writer.unlink(link, id, other);
    }

    public void set(EntityReader reader, EntityWriter writer, Object id, Collection<?> others) {
        if (!inverse) {
            writer.setTargets(link, id, others);
            return;
        }
        Set<ByteBuffer> wanted = others.stream().map(this::ownerKey).collect(Collectors.toSet());
        if (link.definition().exclusive() && wanted.size() > 1) {
            throw new IllegalArgumentException(
                    link + " is exclusive, so a target has one owner at most, but got " + wanted.size() + ".");
        }
        writer.batch(() -> {
            for (Object owner : others(reader, id).toList()) {
                if (!wanted.contains(ownerKey(owner))) {
                    remove(writer, id, owner);
                }
            }
            for (Object owner : others) {
                if (!joins(reader, id, owner)) {
                    add(writer, id, owner);
                }
            }
            return true;
        });
    }

    private ByteBuffer ownerKey(Object id) {
        return ByteBuffer.wrap(link.owner().encodeId(id));
    }
}
