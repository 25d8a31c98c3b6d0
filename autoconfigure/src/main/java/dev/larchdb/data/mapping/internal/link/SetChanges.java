package dev.larchdb.data.mapping.internal.link;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What has been added to and removed from a set of links.
 *
 * <p>An added element's id can come and go, when it is saved and when that is rolled back. So it is found by its
 * identity first, and its key is renewed before a key is relied on.
 */
final class SetChanges {
    /** Whether the added elements are all that the set holds, whatever is stored. */
    final boolean whole;

    final Set<Object> removed = new LinkedHashSet<>();

    private final Members members;
    private final Map<Object, Object> added = new LinkedHashMap<>();
    private final Map<Object, Object> keysByIdentity = new HashMap<>();
    private boolean hasUnsaved;

    SetChanges(Members members, boolean whole) {
        this.members = members;
        this.whole = whole;
    }

    boolean isEmpty() {
        return !whole && added.isEmpty() && removed.isEmpty();
    }

    /** Returns the added elements by their present keys. */
    Map<Object, Object> added() {
        if (added.entrySet().stream().anyMatch(each -> !each.getKey().equals(members.keyOf(each.getValue())))) {
            rekey(members::keyOf);
        }
        return added;
    }

    Collection<Object> addedElements() {
        return added.values();
    }

    boolean hasAdded(Object entry) {
        return keyOf(entry) != null;
    }

    void add(Object element) {
        if (!hasAdded(element)) {
            put(members.keyOf(element), element);
        }
    }

    /** Takes back an addition, and tells whether there was one. */
    boolean cancel(Object entry) {
        Object key = keyOf(entry);
        return key != null && drop(key);
    }

    /** Files the added elements under other keys. */
    void rekey(UnaryOperator<Object> keys) {
        List<Object> elements = new ArrayList<>(added.values());
        added.clear();
        keysByIdentity.clear();
        hasUnsaved = false;
        elements.forEach(element -> put(keys.apply(element), element));
    }

    /** Adds the changes that were made after these. */
    void then(SetChanges later) {
        for (Object id : later.removed) {
            drop(id);
            removed.add(id);
        }
        later.added.forEach((key, element) -> {
            if (!keysByIdentity.containsKey(Members.identityOf(element))) {
                drop(key);
                put(key, element);
            }
        });
    }

    private @Nullable Object keyOf(Object entry) {
        Object key = keysByIdentity.get(Members.identityOf(entry));
        Object id = key == null ? members.idOf(entry) : null;
        if (id != null && (hasUnsaved ? added() : added).containsKey(id)) {
            return id;
        }
        return key;
    }

    private void put(Object key, Object element) {
        if (added.putIfAbsent(key, element) == null) {
            keysByIdentity.put(Members.identityOf(element), key);
            hasUnsaved |= members.idOf(element) == null;
        }
        removed.remove(key);
    }

    private boolean drop(Object key) {
        Object element = added.remove(key);
        return element != null && keysByIdentity.remove(Members.identityOf(element)) != null;
    }
}
