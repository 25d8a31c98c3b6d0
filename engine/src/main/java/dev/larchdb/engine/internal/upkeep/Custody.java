package dev.larchdb.engine.internal.upkeep;

import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.state.DatabaseState;
import dev.larchdb.engine.internal.storage.jdbc.Lease;
import dev.larchdb.engine.internal.tree.PageMarker;

/** Publishes checkpoints and frees room, as far as the other instances on the same storage allow, if there are any. */
public interface Custody {
    /** Brings the head up to any commit in the log whose pages a sweep would free, or throws. The commit lock must be held. */
    default void requireSweepable(DatabaseState head) {}

    /** Goes over to the newest checkpoint. The last checkpoint's lock must be held, as for the next two. */
    default void adopt() {}

    /** Publishes a checkpoint, unless another instance has published one since this one last adopted. */
    boolean publish(Checkpoint checkpoint);

    /** Lets go of the commits before the given one, as far as nobody else needs them. */
    void prune(long before);

    /** Frees the pages that are not marked and that nobody else needs, and returns the size of those that others do. */
    long sweep(PageMarker marker, long below, boolean thorough);

    /** Tells whether this instance should do a piece of background work that one can do for all. */
    default boolean takeTurn(Lease.Task task) {
        return true;
    }
}
