package dev.larchdb.data.mapping.internal.save;

import dev.larchdb.data.mapping.internal.link.LinkSide;
import dev.larchdb.data.mapping.internal.link.Members;
import dev.larchdb.data.mapping.internal.link.TrackedLinks;
import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.tracking.OriginalIds;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/**
 * Keeps a copy of an entity from taking the original's members, in one save.
 *
 * <p>Linking a member that can belong to only one entity moves it, and a copy links all that the original does. So
 * only the signs of copying tell the two apart: the entity holds a collection that was loaded for another, or the
 * object itself was loaded under another id. Even then it is a move if the original is saved too, without the member,
 * or if the object that the collection was loaded for has let go of the members.
 */
final class CopyGuard {
    private record Stored(EntityModel<?> root, Object id) {}

    private final List<SaveEntry> all;
    private final Map<SaveEntry, Map<LinkProperty, Members>> borrowed = new HashMap<>();
    private final Map<Stored, SaveEntry> byId = new HashMap<>();

    /** The list is filled as the save meets entities. */
    CopyGuard(List<SaveEntry> all) {
        this.all = all;
    }

    /** Notes that a property holds a loaded collection that is not its own. */
    void holds(SaveEntry entry, LinkProperty link, Members lent) {
        if (lent.property.isSameEndAs(link) && !lent.ownerId.equals(entry.id())) {
            borrowed.computeIfAbsent(entry, unused -> new HashMap<>()).put(link, lent);
        }
    }

    /** Refuses an entity that is a copy and would take a member. Call it before anything is written. */
    void check(SaveEntry entry, EntitySession session) {
        Object origin = entry.model.links.isEmpty() ? null : OriginalIds.of(entry.entity);
        Map<LinkProperty, Members> lent = borrowed.getOrDefault(entry, Map.of());
        if (lent.isEmpty() && (origin == null || origin.equals(entry.id()))) {
            return;
        }
        boolean isNew = !session.exists(entry.model, entry.id());
        for (int i = 0; i < entry.collections.length; i++) {
            LinkProperty link = entry.model.links.get(i);
            Members lender = lent.get(link);
            taken(entry, i, session.side(link, entry.id())).forEach((holder, members) -> {
                boolean copies = holder.equals(origin)
                        || (lender != null && (holder.equals(lender.ownerId) || !lender.isIn(session.links())))
                        // A constructor may have made plain collections of only some of those that it was given.
                        || (isNew
                                && lent.values().stream().anyMatch(other -> holder.equals(other.ownerId))
                                && members.size() >= session.side(link, holder).count());
                boolean released =
                        lender != null && holder.equals(lender.ownerId) && lender.wereLetGo(members, entry.entity);
                if (copies && !released && !givesUp(new Stored(entry.model.root, holder), link, members)) {
                    throw refusal(link, holder, members.get(0));
                }
            });
        }
    }

    /** Notes the id that an entity has after the save. */
    static void saved(SaveEntry entry) {
        boolean holds = !entry.model.links.isEmpty() && OriginalIds.of(entry.entity) != null;
        for (LinkProperty link : entry.model.toOne) {
            holds |= link.takes() && link.accessor.get(entry.entity) != null;
        }
        if (holds) {
            OriginalIds.note(entry.entity, entry.id());
        }
    }

    /** Returns the members that one property would take, by the entity that has them now. */
    private static Map<Object, List<Object>> taken(SaveEntry entry, int index, LinkSide side) {
        LinkProperty link = side.property;
        TrackedLinks tracked = entry.collections[index];
        Object single = tracked != null || entry.isWayBack(link) ? null : link.accessor.get(entry.entity);
        List<Object> elements =
                tracked != null ? tracked.pending().entries() : single != null ? List.of(single) : List.of();
        Map<Object, List<Object>> taken = new LinkedHashMap<>();
        for (Object element : elements) {
            Object member = element instanceof Members.ById ? null : link.idOf(element);
            Object holder = member == null ? null : side.holderOf(member);
            if (holder != null && !holder.equals(entry.id())) {
                taken.computeIfAbsent(holder, unused -> new ArrayList<>()).add(member);
            }
        }
        return taken;
    }

    private boolean givesUp(Stored holder, LinkProperty link, List<Object> members) {
        if (byId.isEmpty()) {
            all.forEach(each -> byId.put(new Stored(each.model.root, each.id()), each));
        }
        SaveEntry original = byId.get(holder);
        LinkProperty own = original == null ? null : original.model.link(link.accessor.name());
        if (original == null || own == null) {
            return false;
        }
        Object value = own.accessor.get(original.entity);
        if (value instanceof Collection<?> collection) {
            TrackedLinks tracked = original.collections[original.model.links.indexOf(own)];
            return tracked != null
                    && members.stream().noneMatch(Set.copyOf(tracked.members().keysOf(collection))::contains);
        }
        @Nullable Object kept = value == null ? null : own.idOf(value);
        return !members.contains(kept);
    }

    private static InvalidDataAccessApiUsageException refusal(LinkProperty link, Object holder, Object member) {
        String original = link.owner.describe(holder);
        String target = link.target().type().getSimpleName();
        return new InvalidDataAccessApiUsageException(link.where() + " of a copy would take "
                + link.target().describe(member) + " from " + original + ", because it can belong to only one. To copy,"
                + " give the copy "
                + (link.many
                        ? "a collection of its own, with new " + target + " objects"
                        : "a new " + target + " or none")
                + ". To move, "
                + (link.many ? "add the members to the other entity's own collection" : "set it on another object")
                + ", or take " + (link.many ? "them" : "it") + " out of " + original
                + " and save both in one saveAll.");
    }
}
