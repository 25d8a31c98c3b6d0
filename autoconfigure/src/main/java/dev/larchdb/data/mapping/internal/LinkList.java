package dev.larchdb.data.mapping.internal;

import dev.larchdb.data.mapping.internal.Members.ById;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * A lazy list of links.
 *
 * <p>While it is only appended to, it is what is stored now followed by the new entries. Any other change takes the
 * stored ids as a base to edit; saving then merges, so that links made or removed since the base was taken stay so.
 */
final class LinkList extends AbstractList<Object> implements TrackedLinks {
    private final Members members;

    /** All entries if the list is {@link #edited}, else those appended. */
    private List<Object> local = new ArrayList<>();

    private boolean edited;

    /** The ids that were stored when editing began, or null if the entries are all that the list holds. */
    private @Nullable Set<Object> base;

    /** The identities of appended elements that were not linked then. If they are now, the other side came first. */
    private Set<Object> newcomers = Set.of();

    /** The ids that the last write linked by appending, and that were not linked before. */
    private List<Object> newlyLinked = List.of();

    LinkList(Members members) {
        this.members = members;
    }

    @Override
    public int size() {
        return edited
                ? local.size()
                : members.read(side -> side.count() + appended(side).size());
    }

    @Override
    public Object get(int index) {
        return members.resolveOne(edited ? local.get(index) : members.read(side -> entryAt(side, index)));
    }

    @Override
    public boolean add(Object element) {
        Object id = members.idOf(members.checked(element));
        if (!edited && (id == null || members.read(side -> !side.distinct() && !side.linked(id)))) {
            noteNewcomers(Set.of(Members.identityOf(element)));
        }
        return local.add(element);
    }

    @Override
    public void add(int index, Object element) {
        edit().add(index, members.checked(element));
    }

    @Override
    public Object set(int index, Object element) {
        Object before = members.resolveOne(edit().get(index));
        local.set(index, members.checked(element));
        return before;
    }

    @Override
    public Object remove(int index) {
        Object before = members.resolveOne(edit().get(index));
        local.remove(index);
        return before;
    }

    @Override
    public boolean remove(@Nullable Object candidate) {
        if (!contains(candidate)) {
            return false;
        }
        edit();
        int index = indexOf(candidate);
        return index >= 0 && local.remove(index) != null;
    }

    @Override
    public boolean removeAll(Collection<?> others) {
        Set<Object> keys = new HashSet<>(members.keysOf(others));
        return edit().removeIf(entry -> keys.contains(members.keyOf(entry)));
    }

    @Override
    public boolean retainAll(Collection<?> others) {
        Set<Object> keys = new HashSet<>(members.keysOf(others));
        return edit().removeIf(entry -> !keys.contains(members.keyOf(entry)));
    }

    @Override
    public boolean removeIf(Predicate<? super Object> filter) {
        return removeAll(stream().filter(filter).toList());
    }

    @Override
    protected void removeRange(int from, int to) {
        edit().subList(from, to).clear();
    }

    @Override
    public void clear() {
        edit().clear();
    }

    @Override
    public void sort(@Nullable Comparator<? super Object> order) {
        edit();
        List<Object> sorted = new ArrayList<>(this);
        sorted.sort(order);
        local = sorted;
    }

    @Override
    public boolean contains(@Nullable Object candidate) {
        if (candidate == null || !members.property.accepts(candidate)) {
            return false;
        }
        Object id = members.idOf(candidate);
        return members.keysOf(local).contains(members.keyOf(candidate))
                || (!edited && id != null && members.read(side -> side.linked(id)));
    }

    @Override
    public int indexOf(@Nullable Object candidate) {
        return candidate != null && members.property.accepts(candidate)
                ? members.keysOf(this).indexOf(members.keyOf(candidate))
                : -1;
    }

    @Override
    public int lastIndexOf(@Nullable Object candidate) {
        return candidate != null && members.property.accepts(candidate)
                ? members.keysOf(this).lastIndexOf(members.keyOf(candidate))
                : -1;
    }

    @Override
    public Iterator<Object> iterator() {
        List<Object> entries = entries();
        return new MemberIterator(members, entries, position -> removeEntry(entries, position));
    }

    /** Promises no size, since another commit may come between counting and walking. */
    @Override
    public Spliterator<Object> spliterator() {
        return Spliterators.spliteratorUnknownSize(iterator(), Spliterator.ORDERED | Spliterator.NONNULL);
    }

    @Override
    public Object[] toArray() {
        return stream().toArray();
    }

    @Override
    public List<Object> ids() {
        return members.javaIds(entries());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other == this
                || (other instanceof List<?> list && members.keysOf(this).equals(members.keysOf(list)));
    }

    @Override
    public int hashCode() {
        return members.keysOf(this).hashCode();
    }

    @Override
    public String toString() {
        return members.print(entries());
    }

    @Override
    public Members members() {
        return members;
    }

    @Override
    public List<Object> entries() {
        return edited ? new ArrayList<>(local) : members.read(side -> entries(side, side.ids()));
    }

    private List<Object> entries(LinkSide side, List<Object> stored) {
        List<Object> entries = new ArrayList<>(stored.size() + local.size());
        stored.forEach(id -> entries.add(new ById(id)));
        entries.addAll(appended(side));
        return entries;
    }

    @Override
    public void adopt(Collection<?> plain) {
        plain.forEach(element -> local.add(members.checked(element)));
        edited = !members.property.inverse;
    }

    @Override
    public boolean changed() {
        return edited || !local.isEmpty();
    }

    @Override
    public List<Object> held(LinkSide side) {
        List<Object> held = new ArrayList<>(edited ? merged(side) : local);
        Set<Object> keys = new HashSet<>(members.keysOf(held));
        held.removeIf(ById.class::isInstance);
        Set<Object> atHand = new HashSet<>(members.keysOf(held));
        members.kept().forEach((id, element) -> {
            if (!atHand.contains(id) && (edited ? keys.contains(id) : side.linked(id))) {
                held.add(element);
            }
        });
        return held;
    }

    @Override
    public void write(LinkSide side, Save save) {
        List<Object> ids = (edited ? merged(side) : appended(side))
                .stream().map(entry -> idOf(entry, save)).toList();
        if (edited) {
            save.replace(side, ids);
        } else {
            newlyLinked = ids.stream().filter(id -> !side.linked(id)).toList();
            ids.forEach(id -> save.link(side, id));
        }
    }

    @Override
    public Runnable saved(Save save) {
        List<Object> written = local;
        List<Object> ids = written.stream().map(entry -> idOf(entry, save)).toList();
        boolean wasEdited = edited;
        Set<Object> writtenBase = base;
        Set<Object> writtenNewcomers = newcomers;
        Runnable forget = members.keepSaved(written, save);
        List<Object> unlinkedByUndo = newlyLinked;
        newlyLinked = List.of();
        newcomers = Set.of();
        local = new ArrayList<>();
        edited = false;
        base = null;
        return () -> {
            if (edited) {
                restoreOriginals(written, ids);
                if (wasEdited) {
                    base = writtenBase;
                } else if (base != null) {
                    unlinkedByUndo.forEach(base::remove);
                }
            } else {
                written.addAll(local);
                local = written;
                edited = wasEdited;
                base = writtenBase;
                noteNewcomers(writtenNewcomers);
            }
            forget.run();
        };
    }

    /** Puts back the elements that an undone save has turned into ids or copies. */
    private void restoreOriginals(List<Object> written, List<Object> ids) {
        Map<Object, Object> originals = new HashMap<>();
        for (int i = 0; i < ids.size(); i++) {
            originals.put(ids.get(i), written.get(i));
        }
        local.replaceAll(entry -> {
            Object id = members.idOf(entry);
            boolean savedForm = id != null && (entry instanceof ById || entry == members.kept(id));
            return savedForm && !(originals.getOrDefault(id, entry) instanceof ById)
                    ? originals.getOrDefault(id, entry)
                    : entry;
        });
    }

    private Object idOf(Object entry, Save save) {
        return entry instanceof ById stored ? stored.id() : save.idOf(members.property, entry);
    }

    /** Returns the edited entries, with the changes that others have made since editing began. */
    private List<Object> merged(LinkSide side) {
        if (base == null) {
            return local;
        }
        List<Object> stored = side.ids();
        Set<Object> gone = new HashSet<>(base);
        stored.forEach(gone::remove);
        List<Object> merged = new ArrayList<>(local);
        merged.removeIf(entry -> gone.contains(members.keyOf(entry)));
        Set<Object> known = new HashSet<>(members.keysOf(merged));
        known.addAll(base);
        stored.stream().filter(id -> !known.contains(id)).forEach(id -> merged.add(new ById(id)));
        return merged;
    }

    /** Returns the appended entries, less those that are there already and were not meant to be there twice. */
    private List<Object> appended(LinkSide side) {
        Set<Object> seen = new HashSet<>();
        List<Object> appended = new ArrayList<>();
        for (Object entry : local) {
            Object id = members.idOf(entry);
            boolean first = seen.add(members.keyOf(entry));
            boolean once = side.distinct() || (first && newcomers.contains(Members.identityOf(entry)));
            if (!once || (first && (id == null || !side.linked(id)))) {
                appended.add(entry);
            }
        }
        return appended;
    }

    private void noteNewcomers(Set<Object> identities) {
        if (newcomers.isEmpty()) {
            newcomers = new HashSet<>();
        }
        newcomers.addAll(identities);
    }

    private Object entryAt(LinkSide side, int index) {
        int count = side.count();
        Object id = index >= 0 && index < count ? side.idAt(index) : null;
        if (id != null) {
            return new ById(id);
        }
        List<Object> appended = appended(side);
        return appended.get(Objects.checkIndex(index, count + appended.size()) - count);
    }

    private List<Object> edit() {
        if (!edited) {
            local = members.read(side -> {
                List<Object> stored = side.ids();
                base = new HashSet<>(stored);
                return entries(side, stored);
            });
            edited = true;
        }
        return local;
    }

    /** Removes what an iterator stands on, counting from the end because it may have removed earlier entries. */
    private void removeEntry(List<Object> walked, int position) {
        Object key = members.keyOf(walked.get(position));
        int index = edit().size() - (walked.size() - position);
        if (index < 0 || !members.keyOf(local.get(index)).equals(key)) {
            index = members.keysOf(local).indexOf(key);
        }
        if (index >= 0) {
            local.remove(index);
        }
    }
}
