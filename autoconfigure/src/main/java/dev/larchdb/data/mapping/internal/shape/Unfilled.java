package dev.larchdb.data.mapping.internal.shape;

import org.jspecify.annotations.Nullable;

/** Stands among the values of a new object for a collection or a map whose container the object itself may provide. */
public interface Unfilled {
    /** Returns the value of the property, given the object as constructed unless the constructor takes that value. */
    Object fill(@Nullable Object bean, @Nullable Object[] values);
}
