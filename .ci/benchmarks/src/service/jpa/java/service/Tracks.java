package service;

import java.util.List;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.repository.ListCrudRepository;

interface Tracks extends ListCrudRepository<Track, Long> {
    @Query("from Track t left join fetch t.album where t.composer = ?1")
    List<Track> findByComposer(String composer);
}
