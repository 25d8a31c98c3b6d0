package dev.larchdb.data.mapping.internal.link;

import dev.larchdb.data.mapping.internal.link.Members.ById;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What has been done to a list of links.
 *
 * <p>While the list is only appended to, it is what is stored now followed by the new entries. Any other change takes
 * the stored ids as a base to edit; saving then merges, so that links made or removed since then stay so.
 */
final class ListChanges {
    /** All entries if the list is {@link #edited}, else those appended. */
    final List<Object> entries = new ArrayList<>();

    boolean edited;

    private final Members members;

    /** The ids that were stored when editing began, or null if the entries are all that the list holds. */
    private @Nullable Set<Object> base;

    /** The identities of appended elements that were not linked then. If they are now, the other side came first. */
    private final Set<Object> newcomers = new HashSet<>();

    // What writing did, kept for undoing it.
    private final Map<Object, Object> elementsWritten = new HashMap<>();
    private List<Object> newlyLinked = List.of();

    ListChanges(Members members) {
        this.members = members;
    }

    void append(Object element) {
        Object id = members.idOf(element);
        if (!edited && (id == null || members.read(side -> !side.distinct() && !side.linked(id)))) {
            newcomers.add(Members.identityOf(element));
        }
        entries.add(element);
    }

    /** Returns all entries, to be changed at will. */
    List<Object> edit() {
        if (!edited) {
            List<Object> all = members.read(side -> {
                List<Object> stored = side.ids();
                base = new HashSet<>(stored);
                return after(stored, side);
            });
            entries.clear();
            entries.addAll(all);
            edited = true;
        }
        return entries;
    }

    /** Returns the entries of a list that has only been appended to. */
    List<Object> after(List<Object> stored, LinkSide side) {
        List<Object> all = new ArrayList<>(stored.size() + entries.size());
        stored.forEach(id -> all.add(new ById(id)));
        all.addAll(appended(side));
        return all;
    }

    /** Returns the appended entries, less those that are there already and were not meant to be there twice. */
    List<Object> appended(LinkSide side) {
        Set<Object> seen = new HashSet<>();
        List<Object> appended = new ArrayList<>();
        for (Object entry : entries) {
            Object id = members.idOf(entry);
            boolean first = seen.add(members.keyOf(entry));
            boolean once = side.distinct() || (first && newcomers.contains(Members.identityOf(entry)));
            if (!once || (first && (id == null || !side.linked(id)))) {
                appended.add(entry);
            }
        }
        return appended;
    }

    /** Returns the edited entries, with the changes that others have made since editing began. */
    List<Object> merged(LinkSide side) {
        if (base == null) {
            return entries;
        }
        List<Object> stored = side.ids();
        Set<Object> gone = new HashSet<>(base);
        stored.forEach(gone::remove);
        List<Object> merged = new ArrayList<>(entries);
        merged.removeIf(entry -> gone.contains(members.keyOf(entry)));
        Set<Object> known = new HashSet<>(members.keysOf(merged));
        known.addAll(base);
        stored.stream().filter(id -> !known.contains(id)).forEach(id -> merged.add(new ById(id)));
        return merged;
    }

    LinkEdits edits(LinkSide side, SavedForms save) {
        List<Object> ids = new ArrayList<>();
        elementsWritten.clear();
        for (Object entry : edited ? merged(side) : appended(side)) {
            Object id = entry instanceof ById stored ? stored.id() : save.idOf(members.property, entry);
            if (!(entry instanceof ById)) {
                elementsWritten.put(id, entry);
            }
            ids.add(id);
        }
        if (!edited) {
            newlyLinked = ids.stream().filter(id -> !side.linked(id)).toList();
        }
        return new LinkEdits(edited, List.of(), ids);
    }

    TrackedLinks.Pending pending() {
        List<Object> fresh = entries.stream()
                .filter(entry -> newcomers.contains(Members.identityOf(entry)))
                .toList();
        return new TrackedLinks.Pending(List.copyOf(entries), edited, base == null ? null : new HashSet<>(base), fresh);
    }

    void resume(TrackedLinks.Pending pending) {
        entries.addAll(pending.entries());
        edited = pending.whole();
        base = pending.ids();
        pending.newcomers().forEach(entry -> newcomers.add(Members.identityOf(entry)));
    }

    /** Adds the changes that were made after these were written, now that the write has been undone. */
    void then(ListChanges later) {
        if (!later.edited) {
            entries.addAll(later.entries);
            newcomers.addAll(later.newcomers);
            return;
        }
        if (!edited) {
            base = later.base;
            if (base != null) {
                newlyLinked.forEach(base::remove);
            }
        }
        edited = true;
        entries.clear();
        later.entries.forEach(entry -> entries.add(original(entry)));
    }

    /** Gives back the element that writing turned into an id or a saved copy. */
    private Object original(Object entry) {
        Object id = members.idOf(entry);
        boolean savedForm = id != null && (entry instanceof ById || entry == members.kept(id));
        return savedForm ? elementsWritten.getOrDefault(id, entry) : entry;
    }
}
