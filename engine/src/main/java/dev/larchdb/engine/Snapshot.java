package dev.larchdb.engine;

import dev.larchdb.engine.item.ItemSpace;
import java.time.Instant;

/**
 * The database as one commit left it. It never changes, never blocks a writer, and may be shared between threads.
 *
 * <p>Close it when done: until then, compaction keeps every page that it can reach.
 *
 * <pre>{@code
 * try (Snapshot snapshot = db.snapshot()) {
 *     long count = snapshot.count(Item.of("a"));
 * }
 * }</pre>
 *
 * <p>Only Larch implements this interface, and may add methods to it.
 */
public interface Snapshot extends ItemSpace, AutoCloseable {
    /** Returns the commit's number. Commits count from 1, and 0 stands for the empty database. */
    long commitNumber();

    /** Returns the commit's time; for commit 0, the start of 1970. */
    Instant time();

    @Override
    void close();
}
