package dev.larchdb.jpa.internal.operation;

import dev.larchdb.jpa.internal.collection.CollectionState;
import dev.larchdb.jpa.internal.column.CollectionForm;
import dev.larchdb.jpa.internal.model.EntityMapping;
import dev.larchdb.jpa.internal.model.EntityMappings;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import dev.larchdb.jpa.internal.slot.ToOneSlot;
import dev.larchdb.jpa.internal.slot.ValueSlot;
import jakarta.persistence.CascadeType;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Finds the entities to which an operation cascades from one entity. */
final class Cascades {
    private Cascades() {}

    /** Gives an action the targets whose ids the entity's own row holds. */
    static void toParents(EntityMapping mapping, Object entity, CascadeType operation, Consumer<Object> action) {
        if (!mapping.cascades.contains(operation)) {
            return;
        }
        for (ToOneSlot slot : mapping.toOne) {
            Object target = !slot.isInverse() && slot.cascades(operation)
                    ? slot.accessor().get(entity)
                    : null;
            if (target != null) {
                action.accept(target);
            }
        }
        for (ValueSlot slot : mapping.values) {
            if (!slot.references().isEmpty()) {
                slot.mapper().forEachReference(slot.accessor().get(entity), (place, target) -> {
                    if (place.cascades(operation)) {
                        action.accept(target);
                    }
                });
            }
        }
    }

    /** Gives an action all other targets. Only a removal loads a collection to find them. */
    static void toChildren(EntityMapping mapping, Object entity, CascadeType operation, Consumer<Object> action) {
        if (!mapping.cascades.contains(operation)) {
            return;
        }
        for (ToOneSlot slot : mapping.toOne) {
            Object target = slot.isInverse() && slot.cascades(operation)
                    ? slot.accessor().get(entity)
                    : null;
            if (target != null) {
                action.accept(target);
            }
        }
        for (ToManySlot slot : mapping.toMany) {
            if (slot.cascades(operation)) {
                Object value = slot.accessor().get(entity);
                Collection<?> members = operation == CascadeType.REMOVE
                        ? CollectionForm.elementsOf(value)
                        : CollectionState.atHand(value);
                for (Object member : members.toArray()) {
                    if (member != null) {
                        action.accept(member);
                    }
                }
            }
        }
    }

    /** Returns an entity and all to which an operation cascades from it, each once. */
    static List<Object> closure(EntityMappings mappings, Object start, CascadeType operation) {
        Set<Object> met = identitySet();
        List<Object> all = new ArrayList<>(List.of(start));
        met.add(start);
        Consumer<Object> meet = target -> {
            if (met.add(target)) {
                all.add(target);
            }
        };
        for (int next = 0; next < all.size(); next++) {
            Object entity = all.get(next);
            toParents(mappings.ofObject(entity), entity, operation, meet);
            toChildren(mappings.ofObject(entity), entity, operation, meet);
        }
        return all;
    }

    static Set<Object> identitySet() {
        return Collections.newSetFromMap(new IdentityHashMap<>(4));
    }
}
