package dev.larchdb.engine;

/** How the transactions of a database keep out of each other's way. */
public enum Writers {
    /** They run side by side, and one fails at its commit if another has changed what it relied on. */
    OPTIMISTIC,

    /** They take turns from their beginning, and so never conflict within one process. Readers do not wait. */
    QUEUED
}
