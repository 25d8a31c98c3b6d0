package dev.larchdb.data.annotation;

/**
 * What passes from an entity to those in one of its {@link Link}s or {@link Inverse}s. Unlike ownership, a cascade deletes
 * nothing that is merely taken out, and a target may be linked from many entities.
 */
public enum Cascade {
    /** Saving the entity saves those that are new, or were edited since they were loaded or saved. */
    SAVE,
    /** Deleting the entity deletes them, however it is deleted and whoever else links to them. */
    DELETE
}
