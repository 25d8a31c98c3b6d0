package service;

import java.util.List;
import org.springframework.data.repository.ListCrudRepository;

interface Tracks extends ListCrudRepository<Track, Long> {
    List<Track> findByComposer(String composer);
}
