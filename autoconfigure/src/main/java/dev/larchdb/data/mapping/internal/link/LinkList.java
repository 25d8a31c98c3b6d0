package dev.larchdb.data.mapping.internal.link;

import dev.larchdb.data.mapping.internal.link.Members.ById;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A lazy list of links. It finds members by their ids, and loads only those that it hands out. */
final class LinkList extends AbstractList<Object> implements TrackedLinks {
    private static final long serialVersionUID = 1L;

    private final transient Members members;
    private transient @Nullable ListChanges changes;
    private transient @Nullable Sorted sorted;

    /** The ids in one state of the data, kept so that a loop over positions does not sort them for each. */
    private record Sorted(Object state, List<Object> ids) {}

    LinkList(Members members) {
        this.members = members;
    }

    @Override
    public int size() {
        ListChanges pending = changes();
        return pending.edited
                ? pending.entries.size()
                : members.read(side -> side.count() + pending.appended(side).size());
    }

    @Override
    public Object get(int index) {
        return members.resolveOne(
                changes().edited ? changes().entries.get(index) : members.read(side -> entryAt(side, index)));
    }

    @Override
    public boolean add(Object element) {
        changes().append(members.checked(element));
        return true;
    }

    @Override
    public void add(int index, Object element) {
        edit().add(index, members.checked(element));
    }

    @Override
    public Object set(int index, Object element) {
        Object before = members.resolveOne(edit().get(index));
        edit().set(index, members.checked(element));
        return before;
    }

    @Override
    public Object remove(int index) {
        Object before = members.resolveOne(edit().get(index));
        edit().remove(index);
        return before;
    }

    @Override
    public boolean remove(@Nullable Object candidate) {
        if (candidate == null || !contains(candidate)) {
            return false;
        }
        members.mention(candidate);
        return removeFirst(members.keyOf(candidate));
    }

    @Override
    public boolean removeAll(Collection<?> others) {
        return removeKeys(others, true);
    }

    @Override
    public boolean retainAll(Collection<?> others) {
        return removeKeys(others, false);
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
        List<Object> entries = edit();
        List<Object> elements = new ArrayList<>(this);
        elements.sort(order);
        entries.clear();
        entries.addAll(elements);
    }

    @Override
    public boolean contains(@Nullable Object candidate) {
        if (candidate == null || !members.property.accepts(candidate)) {
            return false;
        }
        Object id = members.idOf(candidate);
        return members.keysOf(changes().entries).contains(members.keyOf(candidate))
                || (!changes().edited && id != null && members.read(side -> side.linked(id)));
    }

    @Override
    public int indexOf(@Nullable Object candidate) {
        return members.keysOf(this).indexOf(members.keyOfAny(candidate));
    }

    @Override
    public int lastIndexOf(@Nullable Object candidate) {
        return members.keysOf(this).lastIndexOf(members.keyOfAny(candidate));
    }

    @Override
    public Iterator<Object> iterator() {
        List<Object> entries = entries();
        return new MemberIterator(members, entries, position -> removeEntry(entries, position));
    }

    @Override
    public Spliterator<Object> spliterator() {
        return new MemberSpliterator(this);
    }

    @Override
    public Object[] toArray() {
        return stream().toArray();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other == this
                || (other instanceof List<?> list && members.keysOf(this).equals(members.keysOf(list)));
    }

    @Override
    public int hashCode() {
        return members.property
                .hashes()
                .hash(
                        this,
                        1,
                        (hash, next) -> 31 * hash + next,
                        () -> members.keysOf(this).hashCode());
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
        ListChanges pending = changes();
        return pending.edited
                ? new ArrayList<>(pending.entries)
                : members.read(side -> pending.after(side.ids(), side));
    }

    @Override
    public void adopt(Collection<?> plain) {
        plain.forEach(element -> changes().entries.add(members.checked(element)));
        changes().edited = !members.property.inverse;
    }

    @Override
    public boolean changed() {
        return changes != null && (changes.edited || !changes.entries.isEmpty());
    }

    @Override
    public Pending pending() {
        return changes == null ? Pending.NONE : changes.pending();
    }

    @Override
    public void resume(Pending pending) {
        changes().resume(pending);
    }

    @Override
    public List<Object> held(LinkSide side) {
        boolean edited = changes().edited;
        List<Object> held = new ArrayList<>(edited ? changes().merged(side) : changes().entries);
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
    public LinkEdits edits(LinkSide side, SavedForms save) {
        return changes().edits(side, save);
    }

    @Override
    public Runnable saved(SavedForms save) {
        ListChanges written = changes();
        Runnable forget = members.keepSaved(written.entries, save);
        changes = null;
        return () -> {
            written.then(changes());
            changes = written;
            forget.run();
        };
    }

    private Object writeReplace() {
        return SerializedLinks.replacing(this);
    }

    private ListChanges changes() {
        if (changes == null) {
            changes = new ListChanges(members);
        }
        return changes;
    }

    private List<Object> edit() {
        return changes().edit();
    }

    private Object entryAt(LinkSide side, int index) {
        int count = side.count();
        Object id = index >= 0 && index < count ? idAt(side, index) : null;
        if (id != null) {
            return new ById(id);
        }
        List<Object> appended = changes().appended(side);
        return appended.get(Objects.checkIndex(index, count + appended.size()) - count);
    }

    private @Nullable Object idAt(LinkSide side, int index) {
        if (members.property.order() == null) {
            return side.idAt(index);
        }
        Sorted known = sorted;
        if (known == null || !known.state().equals(side.state())) {
            known = new Sorted(side.state(), side.ids());
            sorted = known;
        }
        return known.ids().get(index);
    }

    private boolean removeKeys(Collection<?> others, boolean among) {
        Set<Object> keys = new HashSet<>(members.keysOf(others));
        Predicate<Object> doomed = entry -> keys.contains(members.keyOf(entry)) == among;
        return entries().stream().anyMatch(doomed) && edit().removeIf(doomed);
    }

    private boolean removeFirst(Object key) {
        int index = members.keysOf(edit()).indexOf(key);
        return index >= 0 && edit().remove(index) != null;
    }

    /** Removes what an iterator stands on, counting from the end because it may have removed earlier entries. */
    private void removeEntry(List<Object> walked, int position) {
        Object key = members.keyOf(walked.get(position));
        int index = edit().size() - (walked.size() - position);
        if (index >= 0 && members.keyOf(edit().get(index)).equals(key)) {
            edit().remove(index);
        } else {
            removeFirst(key);
        }
    }
}
