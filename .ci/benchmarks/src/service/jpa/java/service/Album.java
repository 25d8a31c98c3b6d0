package service;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.OneToMany;
import java.util.Set;

@Entity
class Album {
    @Id
    @GeneratedValue
    Long id;

    String title;

    @OneToMany(mappedBy = "album")
    Set<Track> tracks;
}
