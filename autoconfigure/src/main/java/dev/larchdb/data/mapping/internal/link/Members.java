package dev.larchdb.data.mapping.internal.link;

import dev.larchdb.data.mapping.Ref;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.tracking.OriginalIds;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.data.mapping.MappingException;

/**
 * The stored side of a lazy collection. Every question goes to the transaction that is current when it is asked; only
 * the objects of members that have been loaded are kept, by id.
 */
public final class Members {
    /** Stands in a list of entries for a member that is known by its id. Any other entry is an element. */
    public record ById(Object id) implements Serializable {}

    /** Tells an unsaved entity from all others. */
    private record Unsaved(Object entity) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Unsaved unsaved && entity == unsaved.entity;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(entity);
        }
    }

    private static final int PRINTED = 100;
    private static final ThreadLocal<Set<Object>> CONSTRUCTING = ThreadLocal.withInitial(HashSet::new);

    public final LinkProperty property;
    final LinkSource source;
    public final Object ownerId;
    private @Nullable Object owner;
    private volatile @Nullable Map<Object, Object> kept;
    private @Nullable Map<Object, Object> mentioned;

    Members(LinkSource source, LinkProperty property, Object ownerId) {
        this.source = source;
        this.property = property;
        this.ownerId = ownerId;
    }

    /** Names the object that members which link back are to point to. */
    public void heldBy(Object entity) {
        if (owner != entity) {
            owner = entity;
            if (kept != null) {
                noteOrigin();
            }
        }
    }

    @Nullable
    Object owner() {
        return owner;
    }

    /** Tells whether the object that these were loaded for is not the taker, and now holds none of the given ids. */
    public boolean wereLetGo(List<Object> ids, Object taker) {
        if (owner == null || owner == taker) {
            return false;
        }
        return !(property.accessor.get(owner) instanceof Collection<?> held)
                || ids.stream().noneMatch(Set.copyOf(keysOf(held))::contains);
    }

    /** Tells whether these are members in the present of the same database. */
    public boolean isIn(LinkSource other) {
        return source.isSameAs(other);
    }

    /** Tells whether these are the members of a property of an entity, and not of another's or of its past. */
    public boolean belongTo(LinkSource other, LinkProperty link, Object id) {
        return isIn(other)
                && property.accessor.name().equals(link.accessor.name())
                && property.owner.type() == link.owner.type()
                && ownerId.equals(id);
    }

    <R> R read(Function<LinkSide, R> question) {
        return source.read(property, ownerId, question);
    }

    /** Returns the stored id of an entry, or null if it is unsaved. */
    @Nullable
    Object idOf(Object entry) {
        return entry instanceof ById byId ? byId.id() : property.idOf(entry);
    }

    /** Returns what an entry is compared by: its id, or else its identity. */
    Object keyOf(Object entry) {
        Object id = idOf(entry);
        return id != null ? id : identityOf(entry);
    }

    static Object identityOf(Object element) {
        Object entity = LinkProperty.entityOf(element);
        return new Unsaved(entity != null ? entity : element);
    }

    /** Returns the key of any object. One that cannot be a member equals none that is. */
    Object keyOfAny(@Nullable Object object) {
        return object != null && (object instanceof ById || property.accepts(object)) ? keyOf(object) : new Object();
    }

    public List<Object> keysOf(Collection<?> objects) {
        TrackedLinks other = TrackedLinks.of(objects);
        List<?> entries = other != null
                        && other.members().property.target().root.type()
                                == property.target().root.type()
                ? other.entries()
                : new ArrayList<>(objects);
        List<Object> keys = new ArrayList<>(entries.size());
        for (Object each : entries) {
            keys.add(keyOfAny(each));
        }
        return keys;
    }

    List<Object> javaIds(List<Object> entries) {
        List<Object> ids = new ArrayList<>(entries.size());
        for (Object entry : entries) {
            Object id = idOf(entry);
            if (id != null) {
                ids.add(property.target().javaId(id));
            }
        }
        return ids;
    }

    String print(List<Object> entries) {
        StringJoiner text = new StringJoiner(", ", "[", "]");
        for (Object entry : entries.subList(0, Math.min(entries.size(), PRINTED))) {
            Object id = idOf(entry);
            text.add(property.target().type().getSimpleName() + "#"
                    + (id == null ? "unsaved" : property.target().javaId(id)));
        }
        return (entries.size() > PRINTED ? text.add("and " + (entries.size() - PRINTED) + " more") : text).toString();
    }

    Object checked(@Nullable Object element) {
        if (element == null || !property.accepts(element)) {
            throw new IllegalArgumentException(property.where() + " links to "
                    + property.target().type().getSimpleName() + " and cannot hold "
                    + (element == null ? "null" : "a " + element.getClass().getName()) + ".");
        }
        mention(element);
        return element;
    }

    /** Notes the object with which the caller adds or removes a member, if that change will raise its version. */
    void mention(Object element) {
        Object id = property.raisesTargetsVersion() ? idOf(element) : null;
        if (id != null) {
            mentioned = mentioned == null ? new HashMap<>() : mentioned;
            mentioned.put(id, element);
        }
    }

    /** Returns the element that the caller is most likely to hold for a member. */
    public @Nullable Object atHand(Object id) {
        Object element = mentioned == null ? null : mentioned.get(id);
        return element != null ? element : kept(id);
    }

    public void keepIfAbsent(Object id, Object element) {
        keptMembers(1).putIfAbsent(id, element);
    }

    /** Returns the elements of some entries, loaded together, with null for each that has been deleted. */
    List<@Nullable Object> resolve(List<Object> entries) {
        List<Object> missing = new ArrayList<>(entries.size());
        for (Object entry : entries) {
            if (entry instanceof ById byId && kept(byId.id()) == null) {
                missing.add(byId.id());
            }
        }
        if (property.ref) {
            missing.forEach(id -> keepIfAbsent(id, Refs.lazy(source, property.target(), id, property)));
        } else if (!missing.isEmpty() && owner != null) {
            load(missing);
        } else if (!missing.isEmpty()) {
            loadForConstructor(missing);
        }
        List<@Nullable Object> elements = new ArrayList<>(entries.size());
        for (Object entry : entries) {
            elements.add(entry instanceof ById byId ? kept(byId.id()) : entry);
        }
        return elements;
    }

    /** Members that lead back to an owner that does not exist yet would make it anew, without end. */
    private void loadForConstructor(List<Object> ids) {
        List<Object> key = List.of(property, ownerId);
        Set<Object> underWay = CONSTRUCTING.get();
        if (!underWay.add(key)) {
            throw new MappingException(property.where() + " is read by the constructor of "
                    + property.owner.describe(ownerId) + ", and its members lead back there. Keep the collection as"
                    + " it is given, without copying it, or declare the way back as a Ref.");
        }
        try {
            load(ids);
        } finally {
            underWay.remove(key);
        }
    }

    private void load(List<Object> ids) {
        source.loadMembers(property, ownerId, owner, ids, keptMembers(ids.size())::putIfAbsent);
    }

    Object resolveOne(Object entry) {
        Object element = resolve(List.of(entry)).get(0);
        if (element == null) {
            throw RefLoader.missing(property, property.target(), ((ById) entry).id());
        }
        return element;
    }

    @Nullable
    Object kept(Object id) {
        Map<Object, Object> members = kept;
        return members == null ? null : members.get(id);
    }

    Map<Object, Object> kept() {
        Map<Object, Object> members = kept;
        return members == null ? Map.of() : members;
    }

    /** Keeps the saved forms of the kept and the added elements, and returns the action that takes that back. */
    Runnable keepSaved(Collection<Object> added, SavedForms save) {
        Map<Object, @Nullable Object> before = new HashMap<>();
        if (property.saves) {
            List.copyOf(kept().entrySet()).forEach(each -> keep(each.getKey(), save.resultOf(each.getValue()), before));
        }
        for (Object element : added) {
            if (!(element instanceof ById)) {
                boolean idAlone = element instanceof Ref<?> ref && !ref.isLoaded();
                keep(save.idOf(property, element), idAlone ? null : save.resultOf(element), before);
            }
        }
        return () -> before.forEach(this::put);
    }

    private void keep(Object id, @Nullable Object element, Map<Object, @Nullable Object> before) {
        Object earlier = put(id, element);
        if (earlier != element && !before.containsKey(id)) {
            before.put(id, earlier);
        }
    }

    private @Nullable Object put(Object id, @Nullable Object element) {
        return element == null ? keptMembers(1).remove(id) : keptMembers(1).put(id, element);
    }

    // Threads may share an entity that they only read, as they could with a HashSet.
    private synchronized Map<Object, Object> keptMembers(int expected) {
        Map<Object, Object> members = kept;
        if (members == null) {
            members = new ConcurrentHashMap<>(expected);
            kept = members;
            noteOrigin();
        }
        return members;
    }

    /** Once members are at hand, the owner may be given a plain collection of them, which tells nothing of its id. */
    private void noteOrigin() {
        if (owner != null && property.takes()) {
            OriginalIds.note(owner, ownerId);
        }
    }
}
