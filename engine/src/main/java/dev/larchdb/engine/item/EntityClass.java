package dev.larchdb.engine.item;

/** A marker component that stands for a class of entities. Markers sort after every value. */
public record EntityClass(long id) {}
