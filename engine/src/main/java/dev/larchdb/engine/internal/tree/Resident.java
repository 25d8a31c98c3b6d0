package dev.larchdb.engine.internal.tree;

/** Something that takes room in the {@link PageCache}. Only the cache calls these methods, under its lock. */
abstract sealed class Resident permits Page, KeptForm {
    /** Whether this was read since the cache's hand last passed it. */
    boolean used;

    abstract boolean isInMemory();

    /** Lets go of what this holds, and returns what that weighed. */
    abstract int release();
}
