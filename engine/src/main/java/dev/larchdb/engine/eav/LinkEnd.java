package dev.larchdb.engine.eav;

import dev.larchdb.engine.eav.internal.EntityReader;
import dev.larchdb.engine.eav.internal.EntityWriter;
import dev.larchdb.engine.eav.internal.IdCursor;
import dev.larchdb.engine.eav.internal.StoredEntity;
import dev.larchdb.engine.eav.internal.StoredLink;
import dev.larchdb.engine.error.SchemaException;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** A link as one of its two ends sees it. */
record LinkEnd(StoredLink link, boolean inverse) {
    /** Resolves the name of a link that starts at a type, or the inverse name of one that leads to it. */
    static LinkEnd of(StoredEntity type, String name) {
        List<StoredLink> inverses = type.incoming().stream()
                .filter(link -> name.equals(link.definition().inverse()))
                .toList();
        if (type.find(name) != null || inverses.isEmpty()) {
            return new LinkEnd(type.attribute(name).asLink(), false);
        }
        if (inverses.size() > 1) {
            throw new SchemaException(
                    type + "." + name + " names the inverse of each of " + inverses + ". Give them different names.");
        }
        return new LinkEnd(inverses.get(0), true);
    }

    IdCursor others(EntityReader reader, Object id) {
        return inverse ? reader.owners(link, id) : reader.targets(link, id);
    }

    long count(EntityReader reader, Object id) {
        return inverse ? reader.countOwners(link, id) : reader.countTargets(link, id);
    }

    boolean add(EntityWriter writer, Object id, Object other) {
        return inverse ? writer.link(link, other, id) : writer.link(link, id, other);
    }

    boolean remove(EntityWriter writer, Object id, Object other) {
        return inverse ? writer.unlink(link, other, id) : writer.unlink(link, id, other);
    }

    void set(EntityReader reader, EntityWriter writer, Object id, Collection<?> others) {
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
                if (!reader.linked(link, owner, id)) {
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
