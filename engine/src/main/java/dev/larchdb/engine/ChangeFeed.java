package dev.larchdb.engine;

import dev.larchdb.engine.error.HistoryUnavailableException;
import java.time.Duration;
import java.util.Optional;

/**
 * Gives each commit once, in order and with no gaps, and only when it is durable. One thread at a time may use it.
 *
 * <p>A feed reads the log and holds nothing back, so a slow reader never stalls a writer. To resume after a restart,
 * keep {@link #position()} and give it to {@link History#feed}.
 *
 * <p>Only Larch implements this interface, and may add methods to it.
 */
public interface ChangeFeed {
    /**
     * Returns the next commit, waiting for one up to the timeout. An interrupt ends the wait and stays set.
     *
     * @throws HistoryUnavailableException if the reader has fallen behind the retained history
     */
    Optional<Commit> poll(Duration timeout);

    /** Returns the number of the last commit that was given, or the one that the feed began after. */
    long position();
}
