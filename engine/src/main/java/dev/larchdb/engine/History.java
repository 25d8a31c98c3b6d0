package dev.larchdb.engine;

import dev.larchdb.engine.error.HistoryUnavailableException;
import java.time.Instant;
import java.util.stream.Stream;

/**
 * The retained past of a database: a snapshot of each commit from {@link #oldest()} on, and the commits after that one.
 *
 * <p>Asking for anything else gives a {@link HistoryUnavailableException} that says how far back history goes.
 *
 * <p>Only Larch implements this interface, and may add methods to it.
 */
public interface History {
    /** Returns the oldest commit that there is a snapshot of. While nothing has been let go, that is 0. */
    long oldest();

    long latest();

    /** Returns the database as a commit left it. The cost follows the distance to the nearest retained checkpoint. */
    Snapshot snapshotAt(long commit);

    /** Returns the database as it was at an instant. */
    Snapshot snapshotAt(Instant time);

    /** Returns the number of the last commit that was made at or before an instant. */
    long commitAt(Instant time);

    Commit commit(long number);

    /** Returns the commits from one to another, both included, lazily; newest first if {@code from} is greater. */
    Stream<Commit> commits(long from, long to);

    /** Returns what turns the state at one commit into the state at another. Close it when done. */
    Changes diff(long from, long to);

    /** Returns a feed of the commits that follow the given one. */
    ChangeFeed feed(long afterCommit);
}
