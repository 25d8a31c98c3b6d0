package dev.larchdb.engine.eav.internal.value;

/** How deep collections, embedded values, paths and criteria may lie within each other. */
public final class Nesting {
    public static final int MAX_LEVELS = 200;

    private Nesting() {}
}
