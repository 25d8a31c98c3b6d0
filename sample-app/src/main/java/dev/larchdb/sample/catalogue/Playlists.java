package dev.larchdb.sample.catalogue;

import dev.larchdb.data.repository.LarchRepository;
import java.util.List;

public interface Playlists extends LarchRepository<Playlist, Long> {
    /** A playlist without its tracks. */
    record Name(long id, String name) {}

    List<Name> findAllByOrderByName();

    List<Name> findByTracksContaining(Track track);
}
