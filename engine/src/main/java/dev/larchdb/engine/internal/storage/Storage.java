package dev.larchdb.engine.internal.storage;

import dev.larchdb.engine.internal.health.Watchdog;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A log of commits, a heap of immutable pages, and one checkpoint.
 *
 * <p>Storage checksums what it keeps: a read gives the bytes that were written, or a
 * {@code DamagedDatabaseException}. Every method may be called from any thread, and none is disturbed by an interrupt.
 * The caller makes one append at a time, one page write at a time and one sweep at a time, but those three, syncs and
 * any number of reads overlap, and neither appends nor reads wait for a sweep.
 *
 * <p>A write that finds no room leaves nothing of itself, gives up the reserve and throws
 * {@code DiskFullException}; it may be tried again. After a failed sync every write throws {@code FailedSyncException}.
 * After any other failure, an {@link Error} included, the call may or may not have had its effect, and writing goes on.
 */
public interface Storage extends AutoCloseable {
    /** Returns the number of the oldest commit that can be read; with none, {@code lastCommit() + 1}. */
    long firstCommit();

    /** Returns the number of the newest commit, even if it has been pruned; 0 before the first. */
    long lastCommit();

    /** Makes an unused log go on after the given commit, for a copy of a database whose older commits are gone. */
    void startAfter(long commit);

    /**
     * Appends consecutive commits, if the first one's predecessor is the last commit, and tells whether it was. They
     * survive the process at once, and a power loss if {@code sync} is set or after {@link #syncLog()}.
     */
    boolean append(List<LogRecord> commits, boolean sync);

    /** Appends without a sync, and prepares for the {@link #syncLog()} that is about to follow. */
    default boolean appendBeforeSync(List<LogRecord> commits) {
        return append(commits, false);
    }

    /** Makes the commits appended so far durable. It costs nothing if they are. */
    void syncLog();

    /**
     * Returns consecutive commits starting at {@code from}: at least one, and more while their bodies fit in
     * {@code maxBytes}. The list is empty if {@code from} is pruned or not yet written.
     */
    List<LogRecord> read(long from, int maxBytes);

    /**
     * Lets go of the commits before the given one. Some may stay, to be dropped with their neighbours later, but none
     * does when {@code before} is past the last commit.
     */
    void prune(long before);

    /** Returns an id, from 1 up, above that of every page that was put, and every id that was returned since opening. */
    long newPageId();

    /** Stores a page. Ids ascend, with or without gaps. The page can be read as soon as this returns. */
    void putPage(long id, byte[] page);

    byte[] getPage(long id);

    /** Tells whether reading a page a second time costs little, as it does from the system's cache of a file. */
    default boolean readsLocally() {
        return false;
    }

    /** Returns several pages in the given order, with one request where a request is dear. */
    default List<byte[]> getPages(List<Long> ids) {
        return ids.stream().map(this::getPage).toList();
    }

    /** Says where a page lies, for an error's message. */
    String placeOfPage(long id);

    /** Makes the pages put so far durable. */
    void syncPages();

    /**
     * Frees pages that have an id less than {@code below} and are not in {@code live}. Unless {@code thorough} is set,
     * it leaves those that are not worth the work, up to a third of the live pages' size.
     */
    void sweep(PageSet live, long below, boolean thorough);

    /** Makes the commits and pages so far durable, and then replaces the checkpoint, atomically and durably. */
    void publish(byte[] checkpoint);

    /** Publishes at opening, unless another instance has replaced the given checkpoint meanwhile. */
    default void replaceCheckpoint(byte @Nullable [] expected, byte[] checkpoint) {
        publish(checkpoint);
    }

    /** Returns the checkpoint that was published last. */
    byte @Nullable [] checkpoint();

    /** Sets aside room for this many bytes, beyond what a sweep needs, as far as there is room. */
    void reserve(long bytes);

    /**
     * Throws {@code DiskFullException} if the reserve was given up and cannot be taken again. Writes that grow the
     * database ask first, which leaves the reserve to deletes, checkpoints and sweeps. It is cheap while all is well.
     */
    void requireRoom();

    /** Returns why writes are refused, if they are: a failed sync, a reserve that was given up, or a write that failed. */
    @Nullable
    RuntimeException trouble();

    /** Returns what times the writes. A storage whose calls end by themselves times none. */
    default Watchdog watchdog() {
        return new Watchdog();
    }

    /** Tries whether the {@link #trouble()} is over, and may throw if it is not. It is cheap while all is well. */
    default void mend() {}

    long logBytes();

    long pageBytes();

    /** Reads all that is stored, live or not, and reports each place that fails its checksum. */
    void verify(Consumer<String> problems);

    /** Makes the log durable and seals it, so that any later loss from it is known as damage. */
    @Override
    void close();
}
