package dev.larchdb.bench.tracks;

import java.util.List;

/** The operations that are compared, each through a store's repositories. A read returns a digest of all it got. */
public interface TrackStore extends AutoCloseable {
    void insertAlbums(List<String> titles);

    /** Inserts tracks in one transaction, with generated ids. */
    void insert(List<Catalogue.Row> rows);

    void deleteAbove(long id);

    long count();

    long findById(long id);

    long findByComposer(String composer);

    long firstFrom(int millis);

    long albumWithTracks(long album);

    /** Sets a track's size, and returns what it was. */
    long change(long id, long bytes);

    long countBetween(int from, int to);

    long page(int number);

    @Override
    void close();
}
