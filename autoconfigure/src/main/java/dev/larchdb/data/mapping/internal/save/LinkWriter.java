package dev.larchdb.data.mapping.internal.save;

import dev.larchdb.data.mapping.internal.link.LinkEdits;
import dev.larchdb.data.mapping.internal.link.LinkSide;
import dev.larchdb.data.mapping.internal.link.SavedForms;
import dev.larchdb.data.mapping.internal.link.TrackedLinks;
import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.engine.eav.internal.catalog.StoredLink;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.error.NoSuchEntityException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;

/** Writes the links that lie outside an entity's row: its collections and its inverses. */
final class LinkWriter {
    private final SavedForms save;
    private final BiConsumer<Object, Object> relinking;
    private final EntityWriter writer;
    private final EntitySession session;

    /** Finds, by id, the caller's element in the property that is being written. */
    private Function<Object, @Nullable Object> atHand = id -> null;

    /** The consumer is told each of the caller's objects, and its id, whose link is about to change from the other side. */
    LinkWriter(SavedForms save, BiConsumer<Object, Object> relinking, EntitySession session) {
        this.relinking = relinking;
        this.save = save;
        this.writer = session.writer();
        this.session = session;
    }

    /** Writes either the inverses of an entity, or its links. */
    void write(SaveEntry owner, boolean inverses) {
        for (int i = 0; i < owner.collections.length; i++) {
            LinkProperty link = owner.model.links.get(i);
            TrackedLinks tracked = owner.collections[i];
            if (link.inverse != inverses) {
                continue;
            }
            if (tracked != null && tracked.changed()) {
                atHand = tracked.members()::atHand;
                LinkSide side = session.side(link, owner.id());
                apply(side, tracked.edits(side, save));
            } else if (tracked == null && inverses && !owner.isWayBack(link)) {
                Object element = link.accessor.get(owner.entity);
                if (element != null) {
                    atHand = id -> element;
                    link(session.side(link, owner.id()), save.idOf(link, element));
                }
            }
        }
    }

    /** Words the engine's refusal of a missing target, if the link is a collection of one of some entities. */
    void refuseMissing(List<SaveEntry> owners, StoredLink stored, Object id) {
        for (SaveEntry owner : owners) {
            for (LinkProperty link : owner.model.toMany) {
                if (!link.inverse && session.binding(owner.model).attribute(link.accessor) == stored.attribute()) {
                    throw missing(link, id);
                }
            }
        }
    }

    private void apply(LinkSide side, LinkEdits edits) {
        if (edits.whole()) {
            replace(side, edits.added());
        } else {
            edits.removed().forEach(id -> unlink(side, id));
            edits.added().forEach(id -> link(side, id));
        }
    }

    private void link(LinkSide side, Object other) {
        noteRelinked(side, other);
        try {
            side.link(writer, other);
        } catch (NoSuchEntityException e) {
            // The engine's owner, which it looks for at once, is the member of an inverse.
            throw side.property.inverse ? missing(side.property, other) : e;
        }
    }

    private void unlink(LinkSide side, Object other) {
        noteRelinked(side, other);
        side.unlink(writer, other);
    }

    private void replace(LinkSide side, List<Object> others) {
        if (side.property.inverse) {
            Set<Object> wanted = new HashSet<>(others);
            side.ids().stream().filter(id -> !wanted.contains(id)).forEach(id -> unlink(side, id));
            others.forEach(id -> link(side, id));
        } else {
            side.replace(writer, side.distinct() ? others.stream().distinct().toList() : others);
        }
    }

    private void noteRelinked(LinkSide side, Object other) {
        Object element = side.property.raisesTargetsVersion() ? atHand.apply(other) : null;
        Object entity = element == null ? null : LinkProperty.entityOf(element);
        if (entity != null) {
            relinking.accept(entity, other);
        }
    }

    private static DataIntegrityViolationException missing(LinkProperty link, Object id) {
        return new DataIntegrityViolationException(
                link.where() + " links to " + link.target().describe(id)
                        + ", which has been deleted or was never saved. Save it first, or take it out of the link.");
    }
}
