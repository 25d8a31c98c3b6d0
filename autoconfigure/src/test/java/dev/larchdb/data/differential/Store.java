package dev.larchdb.data.differential;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import jakarta.persistence.Column;
import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.FetchType;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.hibernate.annotations.JdbcTypeCode;
import org.hibernate.type.SqlTypes;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Version;

/** A music store whose classes are entities both for Larch and for Hibernate. */
public final class Store {
    static final List<Class<?>> CLASSES = List.of(
            Profile.class,
            Artist.class,
            Album.class,
            Track.class,
            Song.class,
            Speech.class,
            Playlist.class,
            Sale.class);

    private Store() {}

    /** Neither in the order of their names nor in the reverse. */
    public enum Genre {
        ROCK,
        BLUES,
        SOUL,
        JAZZ
    }

    @Embeddable
    public record Address(String city, Integer zip) {}

    /** What {@code select new} makes. */
    public record Pair(Object first, Object second) {}

    @MappedSuperclass
    abstract static class Named {
        @Id
        @jakarta.persistence.Id
        Long id;

        String name;

        Long id() {
            return id;
        }
    }

    @Entity
    @jakarta.persistence.Entity(name = "Profile")
    static class Profile extends Named {
        @Inverse("profile")
        @OneToOne(mappedBy = "profile")
        Artist artist;
    }

    @Entity
    @jakarta.persistence.Entity(name = "Artist")
    static class Artist extends Named {
        LocalDate born;
        Address address;

        @Link
        @OneToOne(fetch = FetchType.LAZY)
        Profile profile;

        @Link
        @ManyToOne(fetch = FetchType.LAZY)
        Artist mentor;

        @Inverse("artist")
        @OneToMany(mappedBy = "artist")
        Set<Album> albums = new HashSet<>();

        @Inverse("fans")
        @ManyToMany(mappedBy = "fans")
        Set<Playlist> follows = new HashSet<>();
    }

    @Entity
    @jakarta.persistence.Entity(name = "Album")
    static class Album extends Named {
        Integer released;

        @Enumerated(EnumType.STRING)
        @JdbcTypeCode(SqlTypes.VARCHAR)
        Genre genre;

        @Link
        @ManyToOne(fetch = FetchType.LAZY)
        Artist artist;

        @Inverse("album")
        @OneToMany(mappedBy = "album")
        Set<Track> tracks = new HashSet<>();

        @ElementCollection
        Map<String, Integer> ratings = new HashMap<>();

        @ElementCollection
        @OrderColumn
        List<Address> studios = new ArrayList<>();
    }

    @Entity
    @jakarta.persistence.Entity(name = "Track")
    static class Track extends Named {
        Byte side;
        Short disc;
        Integer seconds;
        Long plays;
        BigInteger bytes;
        Float peak;
        Double gain;

        @Column(precision = 12, scale = 2)
        BigDecimal price;

        Boolean live;

        @Enumerated(EnumType.STRING)
        @JdbcTypeCode(SqlTypes.VARCHAR)
        Genre genre;

        LocalDate added;
        LocalTime starts;
        LocalDateTime played;
        Instant checked;

        @ElementCollection
        Set<String> tags = new HashSet<>();

        @ElementCollection
        @OrderColumn
        List<Integer> marks = new ArrayList<>();

        @Link
        @ManyToOne(fetch = FetchType.LAZY)
        Album album;

        @Inverse("tracks")
        @ManyToMany(mappedBy = "tracks")
        Set<Playlist> playlists = new HashSet<>();
    }

    @Entity
    @jakarta.persistence.Entity(name = "Song")
    static class Song extends Track {
        Integer verses;

        @Link
        @ManyToOne(fetch = FetchType.LAZY)
        Artist singer;
    }

    @Entity
    @jakarta.persistence.Entity(name = "Speech")
    static class Speech extends Track {
        String topic;
    }

    @Entity
    @jakarta.persistence.Entity(name = "Playlist")
    static class Playlist extends Named {
        @Version
        @jakarta.persistence.Version
        Integer revision;

        @Link
        @ManyToMany
        @OrderColumn
        List<Track> tracks = new ArrayList<>();
        /** Has duplicates, which {@link #tracks} has not. */
        @Link
        @ManyToMany
        @OrderColumn
        @jakarta.persistence.JoinTable(name = "Queue")
        List<Track> queue = new ArrayList<>();

        @Link
        @ManyToMany
        Set<Artist> fans = new HashSet<>();
    }

    /** Nothing links to a sale, so any can be deleted. */
    @Entity
    @jakarta.persistence.Entity(name = "Sale")
    static class Sale extends Named {
        Integer quantity;

        @Column(precision = 12, scale = 2)
        BigDecimal price;

        LocalDate sold;
        Address address;

        @Link
        @ManyToOne(fetch = FetchType.LAZY)
        Track track;
    }
}
