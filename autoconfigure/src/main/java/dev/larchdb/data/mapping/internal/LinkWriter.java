package dev.larchdb.data.mapping.internal;

import dev.larchdb.engine.eav.internal.write.EntityWriter;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;

/** Writes the links that lie outside an entity's row: its collections and its inverses. */
final class LinkWriter {
    private final Save save;
    private final EntityWriter writer;
    private final Load stored;
    private boolean wrote;

    /** Finds, by id, the caller's element in the property that is being written. */
    private Function<Object, @Nullable Object> atHand = id -> null;

    LinkWriter(Save save, EntityWriter writer, Load stored) {
        this.save = save;
        this.writer = writer;
        this.stored = stored;
    }

    boolean wrote() {
        return wrote;
    }

    /** Writes either the inverses of an entity, or its links. */
    void write(Saving owner, boolean inverses) {
        for (int i = 0; i < owner.collections.length; i++) {
            LinkProperty link = owner.model.links.get(i);
            TrackedLinks tracked = owner.collections[i];
            if (link.inverse != inverses) {
                continue;
            }
            if (tracked != null && tracked.changed()) {
                atHand = tracked.members()::atHand;
                tracked.write(stored.side(link, owner.id()), this);
            } else if (tracked == null && inverses && !owner.isWayBack(link)) {
                Object element = link.accessor.get(owner.entity);
                if (element != null) {
                    atHand = id -> element;
                    link(stored.side(link, owner.id()), idOf(link, element));
                }
            }
        }
    }

    Object idOf(LinkProperty link, Object element) {
        return save.idOf(link, element);
    }

    void link(LinkSide side, Object other) {
        requireStored(side.property, other);
        noteRelinked(side, other);
        side.link(writer, other);
        wrote = true;
    }

    void unlink(LinkSide side, Object other) {
        noteRelinked(side, other);
        side.unlink(writer, other);
        wrote = true;
    }

    void replace(LinkSide side, List<Object> others) {
        if (side.property.inverse) {
            Set<Object> wanted = new HashSet<>(others);
            side.ids().stream().filter(id -> !wanted.contains(id)).forEach(id -> unlink(side, id));
            others.forEach(id -> link(side, id));
        } else {
            others.forEach(id -> requireStored(side.property, id));
            side.replace(writer, side.distinct() ? others.stream().distinct().toList() : others);
            wrote = true;
        }
    }

    private void noteRelinked(LinkSide side, Object other) {
        Object element = side.property.raisesTargetsVersion() ? atHand.apply(other) : null;
        Object entity = element == null ? null : LinkProperty.entityOf(element);
        if (entity != null) {
            save.relinking(entity, other);
        }
    }

    private void requireStored(LinkProperty link, Object id) {
        if (!stored.exists(link.target(), id)) {
            throw new DataIntegrityViolationException(
                    link.where() + " links to " + link.target().describe(id)
                            + ", which has been deleted or was never saved. Save it first, or take it out of the link.");
        }
    }
}
