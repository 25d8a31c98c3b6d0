package dev.larchdb.data.mapping.internal.container;

/** The declared type of a collection or a map. */
public interface ContainerType {
    /** Returns the place in the model, as messages name it. */
    String where();

    Class<?> javaType();

    /** Makes an empty container from the declared type alone, or throws an {@link IllegalArgumentException}. */
    Object create(int size);
}
