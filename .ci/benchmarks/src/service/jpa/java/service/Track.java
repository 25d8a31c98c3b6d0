package service;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Index;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.Table;

@Entity
@Table(indexes = {@Index(columnList = "composer"), @Index(columnList = "album_id")})
class Track {
    @Id
    @GeneratedValue
    Long id;

    String composer;

    String name;
    int millis;

    @ManyToOne
    Album album;
}
