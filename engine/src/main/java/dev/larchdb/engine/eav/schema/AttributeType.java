package dev.larchdb.engine.eav.schema;

/** What an attribute of an entity holds. Cases may be added. */
public sealed interface AttributeType permits ValueType, Link, LargeObject {}
