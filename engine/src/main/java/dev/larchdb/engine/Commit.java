package dev.larchdb.engine;

import java.time.Instant;
import java.util.Optional;

/** One commit in the history. Only Larch implements this interface, and may add methods to it. */
public interface Commit {
    long number();

    /** Returns when it was made, to the microsecond. Each commit's time is later than the one before. */
    Instant time();

    Optional<String> user();

    Optional<String> note();

    /** Returns what it really added and removed. These need not be closed. */
    Changes changes();
}
