package dev.larchdb.data.mapping.internal.load;

import dev.larchdb.data.mapping.internal.model.EntityModel;
import org.jspecify.annotations.Nullable;

/** A holder of entities that outlasts a load, as JPA's persistence context does. Its sessions load into it. */
public interface ManagedObjects {
    /** Returns the object that it has for an id of the model's hierarchy, or null. */
    @Nullable
    Object known(EntityModel<?> model, Object storedId);

    /**
     * Takes a new object, and the values that it was made from. A lazy link to one entity has a stored id there,
     * and a link to many is left for the holder to fill.
     */
    void loaded(EntityModel<?> model, Object storedId, Object entity, @Nullable Object[] values);

    /** Finishes the objects that it was given, all of which now have their links. It may load more. */
    void settle();
}
