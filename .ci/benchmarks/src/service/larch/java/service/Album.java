package service;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import java.util.Set;
import org.springframework.data.annotation.Id;

@Entity
class Album {
    @Id
    Long id;

    String title;

    @Inverse("album")
    Set<Track> tracks;
}
