package dev.larchdb.engine;

/** What a commit checks against the commits made since its transaction began. Constants may be added. */
public enum Isolation {
    /** All that it read or wrote. The outcome is that of running the transactions one by one, in commit order. */
    SERIALIZABLE,
    /** What it wrote, and the reads that guard an invariant of the database's own. */
    SNAPSHOT
}
