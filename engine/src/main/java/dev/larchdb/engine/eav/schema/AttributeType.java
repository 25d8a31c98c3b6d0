package dev.larchdb.engine.eav.schema;

/** What an attribute of an entity holds. */
public sealed interface AttributeType permits ValueType, Link, LargeObject {}
