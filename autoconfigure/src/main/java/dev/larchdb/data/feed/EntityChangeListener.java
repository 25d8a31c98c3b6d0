package dev.larchdb.data.feed;

/**
 * A bean that is told what each commit did to entities: in commit order, at least once, and also after a restart.
 *
 * <p>It is called on a thread of its own, in a transaction. What it writes to Larch commits together with its position, so
 * that happens exactly once, and it is not told of those writes. If it throws, nothing is stored and the same commit is tried
 * again after a pause. Among instances that share tables, one at a time runs it.
 *
 * @param <T> the entity class, whose subclasses count too; or {@link dev.larchdb.engine.eav.Entity} for all stored types
 */
public interface EntityChangeListener<T> {

    /** Returns the name under which the position is stored. A new name starts at the present. */
    String name();

    void onChange(EntityChangeEvent<T> event);

    /**
     * Is called, after an error has been logged, if history has let go of commits that this listener had not handled. It then
     * goes on after the given commit, so this is the place to rebuild what it keeps from {@code template.asOf(commit)}.
     */
    default void onGap(long commit) {}
}
