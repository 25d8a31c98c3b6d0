package dev.larchdb.engine.eav.internal.catalog;

/** What happens to a link's owners when its target is deleted. The names are stored, so they never change. */
public enum DeleteRule {
    /** They lose the target. */
    UNLINK,
    /** The delete fails, as it does with a foreign key. A required link does this unless it cascades. */
    REFUSE,
    /** They are deleted too. */
    CASCADE
}
