package dev.larchdb.data.mapping.internal.link;

import dev.larchdb.data.mapping.internal.link.Members.ById;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.Spliterator;
import org.jspecify.annotations.Nullable;

/** A lazy set of links: what is stored now, less what was removed, plus what was added. Only iterating loads members. */
final class LinkSet extends AbstractSet<Object> implements TrackedLinks {
    private static final long serialVersionUID = 1L;

    private final transient Members members;
    private transient @Nullable SetChanges changes;

    LinkSet(Members members) {
        this.members = members;
    }

    @Override
    public int size() {
        SetChanges pending = changes;
        if (pending == null) {
            return members.read(LinkSide::count);
        }
        Collection<Object> added = pending.added().values();
        return pending.whole
                ? added.size()
                : members.read(side -> side.count()
                        + (int) added.stream()
                                .filter(each -> !isLinked(side, members.idOf(each)))
                                .count()
                        - (int) pending.removed.stream().filter(side::linked).count());
    }

    @Override
    public boolean contains(@Nullable Object candidate) {
        return candidate != null
                && members.property.accepts(candidate)
                && ((changes != null && changes.hasAdded(candidate)) || isStored(members.idOf(candidate)));
    }

    @Override
    public boolean add(Object element) {
        boolean absent = !contains(members.checked(element));
        Object id = absent ? null : members.idOf(element);
        Object kept = id == null ? null : members.kept(id);
        // Remembered even if it is linked now, for that link may be rolled back.
        changes().add(kept != null ? kept : element);
        return absent;
    }

    @Override
    public boolean remove(@Nullable Object candidate) {
        if (candidate == null || !members.property.accepts(candidate)) {
            return false;
        }
        members.mention(candidate);
        Object id = members.idOf(candidate);
        boolean stored = isStored(id);
        if (stored && id != null) {
            changes().removed.add(id);
        }
        return (changes != null && changes.cancel(candidate)) || stored;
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
    public void clear() {
        entries().forEach(this::removeEntry);
    }

    @Override
    public Iterator<Object> iterator() {
        List<Object> entries = entries();
        return new MemberIterator(members, entries, position -> removeEntry(entries.get(position)));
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
        return other == this || (other instanceof Set<?> set && keys(this).equals(keys(set)));
    }

    @Override
    public int hashCode() {
        return members.property
                .hashes()
                .hash(this, 0, Integer::sum, () -> keys(this).hashCode());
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
        SetChanges pending = changes;
        Map<Object, Object> added = pending == null ? Map.of() : pending.added();
        List<Object> entries = new ArrayList<>();
        if (pending == null || !pending.whole) {
            for (Object id : members.read(LinkSide::ids)) {
                if (pending == null || !(added.containsKey(id) || pending.removed.contains(id))) {
                    entries.add(new ById(id));
                }
            }
        }
        entries.addAll(added.values());
        return entries;
    }

    @Override
    public void adopt(Collection<?> plain) {
        SetChanges adopted = new SetChanges(members, !members.property.inverse);
        plain.forEach(element -> adopted.add(members.checked(element)));
        changes = adopted.isEmpty() ? null : adopted;
    }

    @Override
    public boolean changed() {
        return changes != null && !changes.isEmpty();
    }

    @Override
    public Pending pending() {
        SetChanges pending = changes;
        return pending == null
                ? Pending.NONE
                : new Pending(
                        List.copyOf(pending.addedElements()),
                        pending.whole,
                        new LinkedHashSet<>(pending.removed),
                        List.of());
    }

    @Override
    public void resume(Pending pending) {
        if (pending.ids() != null) {
            SetChanges resumed = new SetChanges(members, pending.whole());
            pending.entries().forEach(resumed::add);
            resumed.removed.addAll(pending.ids());
            changes = resumed;
        }
    }

    @Override
    public List<Object> held(LinkSide side) {
        SetChanges pending = changes();
        Map<Object, Object> added = pending.added();
        List<Object> held = new ArrayList<>(added.values());
        members.kept().forEach((id, element) -> {
            if (!pending.whole && !added.containsKey(id) && !pending.removed.contains(id) && side.linked(id)) {
                held.add(element);
            }
        });
        return held;
    }

    @Override
    public LinkEdits edits(LinkSide side, SavedForms save) {
        SetChanges pending = changes();
        List<Object> added = pending.added().values().stream()
                .map(each -> save.idOf(members.property, each))
                .toList();
        return new LinkEdits(pending.whole, pending.removed, added);
    }

    @Override
    public Runnable saved(SavedForms save) {
        SetChanges written = changes();
        written.rekey(element -> save.idOf(members.property, element));
        Runnable forget = members.keepSaved(written.addedElements(), save);
        changes = null;
        return () -> {
            forget.run();
            if (changes != null) {
                written.then(changes);
            }
            changes = written;
        };
    }

    private Object writeReplace() {
        return SerializedLinks.replacing(this);
    }

    private SetChanges changes() {
        if (changes == null) {
            changes = new SetChanges(members, false);
        }
        return changes;
    }

    private boolean isStored(@Nullable Object id) {
        if (id == null || (changes != null && (changes.whole || changes.removed.contains(id)))) {
            return false;
        }
        return members.read(side -> side.linked(id));
    }

    private static boolean isLinked(LinkSide side, @Nullable Object id) {
        return id != null && side.linked(id);
    }

    private void removeEntry(Object entry) {
        if (entry instanceof ById stored) {
            changes().cancel(entry);
            changes().removed.add(stored.id());
        } else {
            remove(entry);
        }
    }

    private boolean removeKeys(Collection<?> others, boolean among) {
        Set<Object> keys = keys(others);
        List<Object> doomed = entries();
        doomed.removeIf(entry -> keys.contains(members.keyOf(entry)) != among);
        doomed.forEach(this::removeEntry);
        return !doomed.isEmpty();
    }

    private Set<Object> keys(Collection<?> objects) {
        return new HashSet<>(members.keysOf(objects));
    }
}
