package dev.larchdb.engine.item;

/** A marker component that stands for a position in a list. It sorts after every other component. */
public record Index(long id) {}
