package dev.larchdb.engine;

import java.util.stream.Stream;

/** The difference between two states of a database. Only Larch implements this interface, and may add methods to it. */
public interface Changes extends AutoCloseable {
    /**
     * Returns the raw items that were added or removed, ascending and lazily. Changes to entities, globals and
     * structures that have a space of their own are not among them.
     */
    Stream<Change> items();

    /** Lets go of the two states, if this holds them open. */
    @Override
    void close();
}
