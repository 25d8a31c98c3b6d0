package dev.larchdb.bench.tracks;

import dev.larchdb.autoconfigure.LarchAutoConfiguration;
import dev.larchdb.autoconfigure.jpa.LarchJpaAutoConfiguration;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Index;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.OneToMany;
import jakarta.persistence.SequenceGenerator;
import jakarta.persistence.Table;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ComponentScan.Filter;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Modifying;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;

/** Each list comes with its albums in one statement, and Hibernate parses each query once. */
final class JpaTracks extends SpringStore {
    @Entity(name = "Album")
    static class Album {
        @Id
        @GeneratedValue(generator = "albums")
        @SequenceGenerator(name = "albums", allocationSize = 1000)
        Long id;

        String title;

        @OneToMany(mappedBy = "album")
        Set<Track> tracks = new HashSet<>();
    }

    @Entity(name = "Track")
    @Table(
            indexes = {
                @Index(columnList = "name"),
                @Index(columnList = "composer"),
                @Index(columnList = "millis, id"),
                @Index(columnList = "album_id")
            })
    static class Track {
        @Id
        @GeneratedValue(generator = "tracks")
        @SequenceGenerator(name = "tracks", allocationSize = 1000)
        Long id;

        String name;
        String composer;
        int millis;
        long bytes;

        @Column(precision = 10, scale = 2)
        BigDecimal price;

        Instant added;

        @ManyToOne
        Album album;

        long digest() {
            return Catalogue.digest(name, composer, millis, price, added, album.title);
        }
    }

    interface Albums extends JpaRepository<Album, Long> {}

    interface Tracks extends JpaRepository<Track, Long> {
        @Query("from Track t left join fetch t.album where t.composer = ?1")
        List<Track> byComposer(String composer);

        @Query("from Track t left join fetch t.album where t.millis >= ?1 order by t.millis, t.id")
        List<Track> from(int millis, Limit limit);

        @Query("select count(*) from Track t where t.millis between ?1 and ?2")
        long countBetween(int from, int to);

        @Query("select t.id from Track t order by t.id")
        List<Long> ids(Pageable page);

        @Query("from Track t left join fetch t.album where t.id in ?1")
        List<Track> withIds(List<Long> ids);

        @Modifying
        @Query("delete from Track t where t.id > ?1")
        void deleteAbove(long id);
    }

    @ImportAutoConfiguration({DataSourceAutoConfiguration.class, HibernateJpaAutoConfiguration.class})
    @EnableJpaRepositories(
            considerNestedRepositories = true,
            includeFilters = @Filter(type = FilterType.REGEX, pattern = ".*JpaTracks.*"))
    static class Setup {
        @Bean
        PersistenceManagedTypes types() {
            return PersistenceManagedTypes.of(Album.class.getName(), Track.class.getName());
        }
    }

    /** The same application, with the starter added. */
    @ImportAutoConfiguration({LarchAutoConfiguration.class, LarchJpaAutoConfiguration.class})
    static class SetupWithLarch extends Setup {}

    private final Albums albums;
    private final Tracks tracks;

    JpaTracks(ConfigurableApplicationContext context) {
        super(context);
        albums = context.getBean(Albums.class);
        tracks = context.getBean(Tracks.class);
    }

    @Override
    public void insertAlbums(List<String> titles) {
        albums.saveAll(titles.stream()
                .map(title -> {
                    Album album = new Album();
                    album.title = title;
                    return album;
                })
                .toList());
    }

    @Override
    public void insert(List<Catalogue.Row> rows) {
        writing.executeWithoutResult(
                status -> tracks.saveAll(rows.stream().map(this::track).toList()));
    }

    @Override
    public void deleteAbove(long id) {
        writing.executeWithoutResult(status -> tracks.deleteAbove(id));
    }

    @Override
    public long count() {
        return tracks.count();
    }

    @Override
    public long findById(long id) {
        return tracks.findById(id).orElseThrow().digest();
    }

    @Override
    public long findByComposer(String composer) {
        return sum(tracks.byComposer(composer), Track::digest);
    }

    @Override
    public long firstFrom(int millis) {
        return sum(tracks.from(millis, Limit.of(20)), Track::digest);
    }

    @Override
    public long albumWithTracks(long album) {
        return reading.execute(status -> sum(albums.findById(album).orElseThrow().tracks, Track::digest));
    }

    @Override
    public long change(long id, long bytes) {
        return writing.execute(status -> {
            Track track = tracks.findById(id).orElseThrow();
            long before = track.bytes;
            track.bytes = bytes;
            tracks.save(track);
            return before;
        });
    }

    @Override
    public long countBetween(int from, int to) {
        return tracks.countBetween(from, to);
    }

    /** Pages the ids first, as a join before the offset would be made for every row that is skipped. */
    @Override
    public long page(int number) {
        return reading.execute(status ->
                tracks.count() + sum(tracks.withIds(tracks.ids(PageRequest.of(number, 20))), Track::digest));
    }

    private Track track(Catalogue.Row row) {
        Track track = new Track();
        track.name = row.name();
        track.composer = row.composer();
        track.millis = row.millis();
        track.bytes = row.bytes();
        track.price = row.price();
        track.added = row.added();
        track.album = albums.getReferenceById(row.album());
        return track;
    }
}
