package dev.larchdb.jpa.boot.museum;

import jakarta.persistence.ElementCollection;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.FetchType;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.IdClass;
import jakarta.persistence.Inheritance;
import jakarta.persistence.InheritanceType;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.Lob;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKeyColumn;
import jakarta.persistence.MapsId;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderColumn;
import jakarta.persistence.PostLoad;
import jakarta.persistence.PostPersist;
import jakarta.persistence.PrePersist;
import jakarta.persistence.PreUpdate;
import jakarta.persistence.Version;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import org.hibernate.annotations.UpdateTimestamp;

/** Entities with many kinds of id, value and association, to be copied. */
public final class Museum {
    public static final AtomicInteger CALLBACKS = new AtomicInteger();

    private Museum() {}

    public enum State {
        SHOWN,
        STORED
    }

    @Embeddable
    public static class Origin {
        public String place;

        @ManyToOne(fetch = FetchType.LAZY)
        public Artist teacher;
    }

    @Embeddable
    public record Size(int width, int height) {}

    @Entity(name = "Artist")
    public static class Artist {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        public Long id;

        @Version
        public int version;

        public String name;

        @UpdateTimestamp
        public Instant changed;

        @Embedded
        public Origin origin;

        @OneToMany(mappedBy = "artist")
        public Set<Work> works = new HashSet<>();

        @ElementCollection
        @OrderColumn
        public List<String> aliases = new ArrayList<>();

        @PostLoad
        @PrePersist
        @PostPersist
        @PreUpdate
        void count() {
            CALLBACKS.incrementAndGet();
        }
    }

    @Entity(name = "Biography")
    public static class Biography {
        @Id
        public Long id;

        @MapsId
        @OneToOne(fetch = FetchType.LAZY)
        public Artist artist;

        @Lob
        public String story;

        @Lob
        public byte[] portrait;
    }

    @Entity(name = "Work")
    @Inheritance(strategy = InheritanceType.JOINED)
    public abstract static class Work {
        @Id
        @GeneratedValue
        public Long id;

        public State state;
        public BigDecimal price;

        @ManyToOne(optional = false, fetch = FetchType.LAZY)
        public Artist artist;

        @ManyToOne(fetch = FetchType.LAZY)
        public Work pendant;
    }

    @Entity(name = "Painting")
    public static class Painting extends Work {
        public Size size;

        @ElementCollection
        public Map<String, String> titles = new HashMap<>();
    }

    @Entity(name = "Statue")
    public static class Statue extends Work {
        public LocalDate unveiled;
    }

    @Embeddable
    public record Door(String wing, int number) implements Serializable {}

    @Entity(name = "Room")
    public static class Room {
        @EmbeddedId
        public Door door;

        @OneToMany
        @OrderColumn
        public List<Work> tour = new ArrayList<>();

        @OneToMany
        @JoinColumn(name = "home_wing", referencedColumnName = "wing")
        @JoinColumn(name = "home_number", referencedColumnName = "number")
        @OrderColumn
        public List<Artist> residents = new ArrayList<>();

        @ManyToMany
        @JoinTable(name = "room_labels")
        @MapKeyColumn(name = "label")
        public Map<String, Artist> labels = new HashMap<>();

        @ManyToMany
        public Set<Artist> honours = new HashSet<>();

        @ElementCollection
        public Set<Size> walls = new HashSet<>();
    }

    public record LoanId(UUID lender, Long work) implements Serializable {}

    @Entity(name = "Loan")
    @IdClass(LoanId.class)
    public static class Loan {
        @Id
        public UUID lender;

        @Id
        @ManyToOne
        public Work work;

        @ManyToOne(fetch = FetchType.LAZY)
        public Room room;
    }

    /** Stores more artists than one page of the copy holds, whose links lead both ways across the pages. */
    public static void fill(EntityManager entities) {
        List<Artist> artists = new ArrayList<>();
        for (int i = 0; i < 300; i++) {
            Artist artist = new Artist();
            artist.name = "artist " + i;
            artist.aliases.addAll(List.of("b" + i, "a", "b" + i).subList(0, i % 4));
            entities.persist(artist);
            artists.add(artist);
        }
        for (int i = 0; i < 300; i += 7) {
            artists.get(i).origin = new Origin();
            artists.get(i).origin.teacher = artists.get((i + 290) % 300);
        }
        Biography biography = new Biography();
        biography.artist = artists.get(5);
        biography.story = "long ".repeat(5000);
        biography.portrait = new byte[] {0, 1, -1};
        Painting painting = new Painting();
        painting.size = new Size(3, 4);
        painting.titles.putAll(Map.of("en", "Night", "fr", "Nuit"));
        painting.price = new BigDecimal("12.50");
        Statue statue = new Statue();
        statue.unveiled = LocalDate.of(1504, 9, 8).plusYears(400);
        statue.state = State.STORED;
        painting.artist = artists.get(299);
        statue.artist = artists.get(0);
        painting.pendant = statue;
        statue.pendant = painting;
        Room room = new Room();
        room.door = new Door("east", 2);
        room.tour.addAll(List.of(statue, painting));
        room.honours.addAll(artists.subList(250, 260));
        room.residents.addAll(List.of(artists.get(9), artists.get(3)));
        room.labels.put("founder", artists.get(280));
        room.walls.addAll(List.of(new Size(1, 2), new Size(5, 2)));
        Loan loan = new Loan();
        loan.lender = new UUID(1, 2);
        loan.work = statue;
        loan.room = room;
        List.of(biography, painting, statue, room, loan).forEach(entities::persist);
    }
}
