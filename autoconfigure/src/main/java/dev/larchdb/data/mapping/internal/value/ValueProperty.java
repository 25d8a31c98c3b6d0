package dev.larchdb.data.mapping.internal.value;

/** A property of an entity or an embedded value that holds a value rather than a link. */
public record ValueProperty(Accessor accessor, String storedName, ValueMapper mapper, boolean writable) {}
