package dev.larchdb.data.mapping.internal.shape;

import org.jspecify.annotations.Nullable;

/** Reads and writes one property. */
public interface Accessor {
    /** Returns the name that the property has in Java and in queries. */
    String name();

    String storedName();

    Class<?> type();

    /** Returns the position among the properties of its {@link Shape}. */
    int index();

    /** Returns the class and the property, as messages name them. */
    String where();

    @Nullable
    Object get(Object bean);

    /** Sets the property, even a final one, and returns the bean. Only a record is copied. */
    Object set(Object bean, @Nullable Object value);

    /** Sets the property and returns the bean, or returns a changed copy if its class is built to be immutable. */
    default Object with(Object bean, @Nullable Object value) {
        return set(bean, value);
    }

    default boolean isCreatorArgument() {
        return false;
    }

    /** Tells whether the type has a variable that is left to the subclasses. */
    default boolean isGeneric() {
        return false;
    }
}
