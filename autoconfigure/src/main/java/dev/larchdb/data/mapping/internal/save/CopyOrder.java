package dev.larchdb.data.mapping.internal.save;

import dev.larchdb.data.mapping.internal.model.LinkProperty;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Orders the entities of a save so that each comes before the immutable ones that it links to, whose copies it needs. Owned
 * entities are met in such an order, but the target of a cascade may have been met before.
 */
final class CopyOrder {
    private CopyOrder() {}

    static List<SaveEntry> of(List<SaveEntry> all, Map<Object, SaveEntry> byObject) {
        List<SaveEntry> order = new ArrayList<>(all.size());
        Set<SaveEntry> met = new HashSet<>();
        Deque<SaveEntry> path = new ArrayDeque<>();
        for (int i = all.size() - 1; i >= 0; i--) {
            if (met.add(all.get(i))) {
                path.push(all.get(i));
            }
            while (!path.isEmpty()) {
                SaveEntry needed = nextNeeded(path.element(), byObject, met);
                if (needed == null) {
                    order.add(path.pop());
                } else {
                    path.push(needed);
                }
            }
        }
        Collections.reverse(order);
        return order;
    }

    private static @Nullable SaveEntry nextNeeded(
            SaveEntry entry, Map<Object, SaveEntry> byObject, Set<SaveEntry> met) {
        for (LinkProperty link : entry.model.toOne) {
            Object element = link.accessor.get(entry.entity);
            Object object = element == null ? null : LinkProperty.entityOf(element);
            SaveEntry target = object == null ? null : byObject.get(object);
            if (target != null
                    && (target.entity != object || target.model.type().isRecord())
                    && met.add(target)) {
                return target;
            }
        }
        return null;
    }
}
