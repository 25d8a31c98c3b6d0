package dev.larchdb.engine.eav.schema;

/**
 * Content that is streamed. It is not loaded with its entity, and is deleted with it.
 *
 * <p>Constants may be added. Their names are stored, so they never change.
 */
public enum LargeObject implements AttributeType {
    BINARY,
    TEXT
}
