package dev.larchdb.data.mapping.internal.description;

/**
 * What Spring Data must know of a property to build its own model of the class.
 *
 * @param throughMethods whether it is reached through its getter and setter, and not its field
 */
public record PropertyRoles(boolean id, boolean version, boolean isTransient, boolean throughMethods) {}
