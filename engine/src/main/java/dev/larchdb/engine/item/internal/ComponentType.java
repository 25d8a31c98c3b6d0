package dev.larchdb.engine.item.internal;

/** The types of components, in their order. */
public enum ComponentType {
    NULL,
    BOOLEAN,
    LONG,
    DOUBLE,
    DECIMAL,
    INSTANT,
    STRING,
    BYTES,
    UUID,
    ENTITY_CLASS,
    ATTRIBUTE,
    INDEX
}
