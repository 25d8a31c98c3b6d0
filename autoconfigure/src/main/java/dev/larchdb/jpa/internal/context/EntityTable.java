package dev.larchdb.jpa.internal.context;

import dev.larchdb.jpa.internal.model.EntityMapping;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The entities of one persistence context, by hierarchy and id, and by object. */
public final class EntityTable {
    private final List<@Nullable Map<Object, ManagedEntity>> byHierarchy = new ArrayList<>(0);

    /** Made when it is first needed, so that a context which only reads pays nothing for it. */
    private @Nullable IdentityHashMap<Object, ManagedEntity> byObject;

    private int size;

    public @Nullable ManagedEntity get(EntityMapping mapping, Object storedId) {
        Map<Object, ManagedEntity> byId = of(mapping.hierarchy);
        return byId == null ? null : byId.get(storedId);
    }

    public @Nullable ManagedEntity of(Object entity) {
        if (size == 0) {
            return null;
        } else if (byObject == null) {
            IdentityHashMap<Object, ManagedEntity> all = new IdentityHashMap<>(size);
            in(null).forEach(each -> all.put(each.entity, each));
            byObject = all;
        }
        return byObject.get(entity);
    }

    @SuppressWarnings("ReferenceEquality") // An entry that was detached may have a successor.
    public boolean holds(ManagedEntity entry) {
        return get(entry.mapping, entry.id) == entry;
    }

    public void add(ManagedEntity entry) {
        int hierarchy = entry.mapping.hierarchy;
        Map<Object, ManagedEntity> byId = of(hierarchy);
        if (byId == null) {
            while (byHierarchy.size() <= hierarchy) {
                byHierarchy.add(null);
            }
            byId = new LinkedHashMap<>();
            byHierarchy.set(hierarchy, byId);
        }
        byId.put(entry.id, entry);
        size++;
        if (byObject != null) {
            byObject.put(entry.entity, entry);
        }
    }

    void remove(ManagedEntity entry) {
        Map<Object, ManagedEntity> byId = of(entry.mapping.hierarchy);
        if (byId != null && byId.remove(entry.id, entry)) {
            size--;
            if (byObject != null) {
                byObject.remove(entry.entity);
            }
        }
    }

    /** Returns a copy of the entities of some hierarchies, or of all. */
    public List<ManagedEntity> in(@Nullable BitSet hierarchies) {
        List<ManagedEntity> found = new ArrayList<>(hierarchies == null ? size : count(hierarchies));
        for (int i = 0; i < byHierarchy.size(); i++) {
            Map<Object, ManagedEntity> byId = byHierarchy.get(i);
            if (byId != null && (hierarchies == null || hierarchies.get(i))) {
                byId.values().forEach(found::add);
            }
        }
        return found;
    }

    public int count(BitSet hierarchies) {
        int count = 0;
        for (int i = hierarchies.nextSetBit(0); i >= 0; i = hierarchies.nextSetBit(i + 1)) {
            Map<Object, ManagedEntity> byId = of(i);
            count += byId == null ? 0 : byId.size();
        }
        return count;
    }

    public int size() {
        return size;
    }

    void clear() {
        byHierarchy.clear();
        byObject = null;
        size = 0;
    }

    private @Nullable Map<Object, ManagedEntity> of(int hierarchy) {
        return hierarchy < byHierarchy.size() ? byHierarchy.get(hierarchy) : null;
    }
}
