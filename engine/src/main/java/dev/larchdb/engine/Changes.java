package dev.larchdb.engine;

import java.util.stream.Stream;

/** The difference between two states of a database. */
public interface Changes extends AutoCloseable {
    /** Returns the items that were added or removed, ascending and lazily. */
    Stream<Change> items();

    /** Lets go of the two states, if this holds them open. */
    @Override
    void close();
}
