package dev.larchdb.data.mapping.internal.tracking;

import dev.larchdb.data.mapping.internal.model.EntityModel;
import dev.larchdb.data.mapping.internal.model.LargeProperty;
import dev.larchdb.data.mapping.internal.model.LinkProperty;
import dev.larchdb.data.mapping.internal.value.ValueProperty;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What each object of an owned entity held when it was loaded or last saved, for as long as the object lives.
 *
 * <p>An owner's save passes over those that still hold the same. Writing them would undo what has been stored through
 * other objects since, and would audit and version entities that were only looked at.
 */
public final class Baselines {
    private final WeakIdentityMap<List<@Nullable Object>> states = new WeakIdentityMap<>();

    public boolean has(Object entity) {
        return states.get(entity) != null;
    }

    /** Tells whether an object's values and links to one entity are as they were last remembered. */
    public boolean isUnchanged(EntityModel<?> model, Object entity) {
        List<@Nullable Object> remembered = states.get(entity);
        return remembered != null && remembered.equals(stateOf(model, entity));
    }

    public void remember(EntityModel<?> model, Object entity) {
        states.put(entity, stateOf(model, entity));
    }

    /** Makes an object count as changed until it is remembered again. */
    public void forget(Object entity) {
        states.remove(entity);
    }

    private static List<@Nullable Object> stateOf(EntityModel<?> model, Object entity) {
        List<@Nullable Object> state = new ArrayList<>(model.shape.accessors().size());
        state.add(model.id.storedOf(entity));
        if (model.version != null) {
            state.add(model.version.of(entity));
        }
        for (ValueProperty value : model.values) {
            if (value.writable()) {
                state.add(frozen(value.form(entity)));
            }
        }
        for (LargeProperty large : model.largeObjects) {
            state.add(large.accessor().get(entity));
        }
        for (LinkProperty link : model.links) {
            Object target = link.many ? null : link.accessor.get(entity);
            Object id = target == null ? null : link.idOf(target);
            // An unsaved target equals nothing that can be remembered.
            state.add(target != null && id == null ? new Object() : id);
        }
        return state;
    }

    /** Copies a stored form so that it shares nothing with the object, and compares by content and order. */
    private static @Nullable Object frozen(@Nullable Object stored) {
        if (stored instanceof byte[] bytes) {
            return ByteBuffer.wrap(bytes.clone());
        }
        if (stored instanceof Collection<?> elements) {
            List<@Nullable Object> copy = new ArrayList<>(elements.size());
            elements.forEach(element -> copy.add(frozen(element)));
            return copy;
        }
        if (stored instanceof Map<?, ?> map) {
            List<@Nullable Object> copy = new ArrayList<>(2 * map.size());
            map.forEach((key, value) -> {
                copy.add(frozen(key));
                copy.add(frozen(value));
            });
            return Map.of("entries", copy);
        }
        return stored;
    }
}
