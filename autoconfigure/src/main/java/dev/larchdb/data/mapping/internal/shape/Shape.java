package dev.larchdb.data.mapping.internal.shape;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The properties of a class, and the way to make an instance from their values. */
public interface Shape {
    /** Stands for a value that will be set once the instance exists. */
    Object LATER = new Object();

    List<? extends Accessor> accessors();

    /** Makes an instance from the values of its properties, in the order of {@link #accessors()}. */
    Object create(@Nullable Object[] values);
}
