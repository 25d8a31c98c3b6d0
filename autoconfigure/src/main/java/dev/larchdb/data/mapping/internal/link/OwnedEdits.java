package dev.larchdb.data.mapping.internal.link;

import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the entities that the save of another would write, because it owns them or by a cascade. */
public final class OwnedEdits {

    private OwnedEdits() {}

    /** Tells whether an entity's own values and links are as they were loaded or last saved. */
    public static boolean isUntouched(LinkSource source, EntityModel<?> model, Object entity) {
        Object id = model.id.storedOf(entity);
        if (id == null || !source.baselines().isUnchanged(model, entity)) {
            return false;
        }
        for (LinkProperty link : model.toMany) {
            TrackedLinks own = TrackedLinks.of(link.accessor.get(entity));
            if (own == null || !own.members().belongTo(source, link, id) || own.changed()) {
                return false;
            }
        }
        return true;
    }

    /** Returns, by id, the loaded members of a collection that hold an edit, themselves or in what they own. */
    static Map<Object, Object> among(Members members) {
        Map<Object, Object> edited = new LinkedHashMap<>();
        if (members.property.saves) {
            members.kept().forEach((id, element) -> {
                if (holdsEdit(members.source, element)) {
                    edited.put(id, element);
                }
            });
        }
        return edited;
    }

    private static boolean holdsEdit(LinkSource source, Object element) {
        Set<Object> met = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Object> queue = new ArrayDeque<>();
        meet(element, met, queue);
        while (!queue.isEmpty()) {
            Object entity = queue.remove();
            EntityModel<?> model = source.modelOf(entity);
            if (!isUntouched(source, model, entity)) {
                return true;
            }
            for (LinkProperty link : model.links) {
                Object value = link.saves ? link.accessor.get(entity) : null;
                TrackedLinks owned = TrackedLinks.of(value);
                if (owned != null) {
                    owned.members().kept().values().forEach(member -> meet(member, met, queue));
                } else {
                    meet(value, met, queue);
                }
            }
        }
        return false;
    }

    private static void meet(@Nullable Object element, Set<Object> met, Deque<Object> queue) {
        Object entity = element == null ? null : LinkProperty.entityOf(element);
        if (entity != null && met.add(entity)) {
            queue.add(entity);
        }
    }
}
