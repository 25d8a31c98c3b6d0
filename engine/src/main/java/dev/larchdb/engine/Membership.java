package dev.larchdb.engine;

import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.jdbc.Lease.Task;
import dev.larchdb.engine.internal.tree.PageMarker;

/** All that an engine does differently when other instances use its storage too. */
sealed interface Membership permits SoleInstance, SharedInstance {
    /** Starts the background work, if there is any. */
    default void start() {}

    /** Makes the head as fresh as a new snapshot must be. */
    default void refresh() {}

    /** Returns how often storage has lost writes under this instance, after which commit numbers are given again. */
    default int losses() {
        return 0;
    }

    /** Takes in the commits that made storage refuse an append. The committer's lock must be held. */
    void catchUp();

    /** Throws if the log has a commit after the head whose pages a sweep would free. The committer's lock must be held. */
    default void requireSweepable(Version head) {}

    /** Keeps other instances from appending, for a moment or until this one has, and takes in their commits so far. */
    default void holdOffOthers() {}

    /** Lets other instances append again, as this one has nothing more to try. */
    default void withdraw() {}

    /** Keeps the trees of a commit by reference, which is about to be appended. */
    default void hold(LogRecord commit) {}

    /** Goes over to the newest checkpoint. The checkpointer's lock must be held, as for the next two. */
    default void adopt() {}

    /** Publishes a checkpoint, unless another instance has published one since this one last adopted. */
    boolean publish(Checkpoint checkpoint);

    /** Lets go of the commits before the given one, as far as nobody else needs them. */
    void prune(long before);

    /** Frees the pages that are not marked and that nobody else needs, and returns the size of those that others do. */
    long sweep(PageMarker marker, long below, boolean thorough);

    /** Tells whether this instance should do a piece of background work that one can do for all. */
    default boolean takeTurn(Task task) {
        return true;
    }
}
