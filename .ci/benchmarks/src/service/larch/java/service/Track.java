package service;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Link;
import org.springframework.data.annotation.Id;

@Entity
class Track {
    @Id
    Long id;

    @Indexed
    String composer;

    String name;
    int millis;

    @Link
    Album album;
}
