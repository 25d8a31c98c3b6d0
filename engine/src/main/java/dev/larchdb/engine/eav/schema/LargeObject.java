package dev.larchdb.engine.eav.schema;

/** Content that is streamed. It is not loaded with its entity, and is deleted with it. */
public enum LargeObject implements AttributeType {
    BINARY,
    TEXT
}
