package dev.larchdb.engine.item;

/** A marker component that stands for an attribute. It sorts after {@link EntityClass}. */
public record Attribute(long id) {}
