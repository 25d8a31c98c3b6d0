package dev.larchdb.engine.internal.space;

import dev.larchdb.engine.item.ItemSpace;
import java.util.List;
import java.util.stream.Stream;

/**
 * The history of single {@linkplain Subjects subjects}, at a cost that follows their own changes. The public
 * {@code History} can be cast to this.
 *
 * @param <C> the public {@code Commit}, which lies in a layer above
 */
public interface KeyHistory<C> {
    /**
     * Returns, lazily, the retained commits that changed a key under one of the prefixes, and seldom another. Both ends
     * are included, and the newest comes first if {@code from} is greater. Each prefix starts with a whole subject.
     */
    Stream<C> commitsUnder(List<byte[]> prefixes, long from, long to);

    /** Opens a reader of the past for one thread that wants a few subjects at many commits. */
    Reader reader();

    /** Returns how many records history has read from the log since the database was opened. */
    long recordsRead();

    /** Reads the past, and replays only the subjects that are asked for. Any other read costs a whole snapshot. */
    interface Reader extends AutoCloseable {
        /** Returns the database as a commit left it, which can be read until the next call. */
        ItemSpace at(long commit);

        @Override
        void close();
    }
}
