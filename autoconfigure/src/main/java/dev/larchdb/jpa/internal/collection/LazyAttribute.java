package dev.larchdb.jpa.internal.collection;

import dev.larchdb.jpa.internal.column.CollectionForm;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;

/** Puts the provider's own collections into an entity. */
public final class LazyAttribute {
    private LazyAttribute() {}

    /** The loader gives a plain collection or map with the stored members. */
    public static CollectionState install(Object entity, ToManySlot slot, Function<ToManySlot, Object> loader) {
        return wrap(entity, new CollectionState(slot, loader));
    }

    /**
     * Takes the collection of an entity that has just been persisted. In a field it is wrapped, so that it still knows its
     * stored members when it is detached. A setter might empty the collection that it is given a view of.
     */
    public static CollectionState adopt(Object entity, ToManySlot slot) {
        Object value = slot.accessor().get(entity);
        CollectionState state = new CollectionState(slot, null);
        state.adopt(value instanceof LazyContainer other ? other.contents() : value);
        Class<?> wrapped = slot.form().type() == Collection.class
                ? List.class
                : slot.form().type();
        return wrapped.isInstance(value) && slot.site().path().attribute().field() != null
                ? wrap(entity, state)
                : state;
    }

    private static CollectionState wrap(Object entity, CollectionState state) {
        CollectionForm form = state.slot.form();
        if (form.isMap()) {
            state.lazy = form.isSorted() ? new LazySortedMap(state) : new LazyMap(state);
        } else if (form.isSet()) {
            state.lazy = form.isSorted() ? new LazySortedSet(state) : new LazySet(state);
        } else {
            state.lazy = new LazyList(state);
        }
        state.slot.accessor().set(entity, state.lazy);
        return state;
    }
}
