package dev.larchdb.engine.internal.space;

/**
 * What work on the history needs in order to stay out of the way of writers. The public {@code History} can be cast to this.
 *
 * @param <T> the public {@code Transaction}, which lies in a layer above
 */
public interface Backstage<T> {

    /** Begins a serializable transaction of any size that takes no turn, even where writers are queued. */
    T beginWithoutTurn();

    /** Begins one that is never to be committed, and so can write even where the database is read-only. */
    T beginTrial();

    /** Takes or keeps a role that one holder has at a time, among all instances. It ends with the holder's lease. */
    boolean takeRole(String name, Object holder);

    void leaveRole(String name, Object holder);
}
