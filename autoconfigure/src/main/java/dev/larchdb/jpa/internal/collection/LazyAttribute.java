package dev.larchdb.jpa.internal.collection;

import dev.larchdb.jpa.internal.column.CollectionForm;
import dev.larchdb.jpa.internal.slot.ToManySlot;
import java.util.function.Function;

/** Gives a loaded entity its lazy collections. */
public final class LazyAttribute {
    private LazyAttribute() {}

    /** The loader gives a plain collection or map with the stored members. */
    public static CollectionState install(Object entity, ToManySlot slot, Function<ToManySlot, Object> loader) {
        CollectionState state = new CollectionState(slot, loader);
        CollectionForm form = slot.form();
        if (form.isMap()) {
            state.lazy = form.isSorted() ? new LazySortedMap(state) : new LazyMap(state);
        } else if (form.isSet()) {
            state.lazy = form.isSorted() ? new LazySortedSet(state) : new LazySet(state);
        } else {
            state.lazy = new LazyList(state);
        }
        slot.accessor().set(entity, state.lazy);
        return state;
    }
}
