package dev.larchdb.bench.tracks;

import dev.larchdb.autoconfigure.LarchAutoConfiguration;
import dev.larchdb.autoconfigure.LarchTransactionAutoConfiguration;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.annotation.Inverse;
import dev.larchdb.data.annotation.Link;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.config.EnableLarchRepositories;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.ComponentScan.Filter;
import org.springframework.context.annotation.FilterType;
import org.springframework.data.annotation.Id;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Sort;

final class LarchTracks extends SpringStore {
    @Entity
    static class Album {
        @Id
        Long id;

        String title;

        @Inverse("album")
        Set<Track> tracks = new HashSet<>();
    }

    @Entity
    static class Track {
        @Id
        Long id;

        @Indexed
        String name;

        @Indexed
        String composer;

        @Indexed
        int millis;

        long bytes;
        BigDecimal price;
        Instant added;

        @Link
        Album album;

        long digest() {
            return Catalogue.digest(name, composer, millis, price, added, album.title);
        }
    }

    interface Albums extends LarchRepository<Album, Long> {}

    interface Tracks extends LarchRepository<Track, Long> {
        List<Track> findByComposer(String composer);

        List<Track> findFirst20ByMillisGreaterThanEqualOrderByMillisAscIdAsc(int millis);

        long countByMillisBetween(int from, int to);
    }

    @ImportAutoConfiguration({LarchAutoConfiguration.class, LarchTransactionAutoConfiguration.class})
    @EnableLarchRepositories(
            considerNestedRepositories = true,
            includeFilters = @Filter(type = FilterType.REGEX, pattern = ".*LarchTracks.*"))
    static class Setup {}

    @ImportAutoConfiguration(DataSourceAutoConfiguration.class)
    static class SharedSetup extends Setup {}

    private final Albums albums;
    private final Tracks tracks;
    private List<Album> known = List.of();

    LarchTracks(ConfigurableApplicationContext context) {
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
        if (known.isEmpty()) {
            known = albums.findAll(Sort.by("id"));
        }
        tracks.saveAll(rows.stream().map(this::track).toList());
    }

    @Override
    public void deleteAbove(long id) {
        long last = tracks.findAll(PageRequest.of(0, 1, Sort.Direction.DESC, "id"))
                .getContent()
                .get(0)
                .id;
        for (long left = tracks.count() - id; left > 0; left -= 1000, last -= 1000) {
            tracks.deleteAllById(LongStream.rangeClosed(last - Math.min(left, 1000) + 1, last)
                    .boxed()
                    .toList());
        }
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
        return sum(tracks.findByComposer(composer), Track::digest);
    }

    @Override
    public long firstFrom(int millis) {
        return sum(tracks.findFirst20ByMillisGreaterThanEqualOrderByMillisAscIdAsc(millis), Track::digest);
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
        return tracks.countByMillisBetween(from, to);
    }

    @Override
    public long page(int number) {
        Page<Track> page = tracks.findAll(PageRequest.of(number, 20, Sort.by("id")));
        return page.getTotalElements() + sum(page, Track::digest);
    }

    private Track track(Catalogue.Row row) {
        Track track = new Track();
        track.name = row.name();
        track.composer = row.composer();
        track.millis = row.millis();
        track.bytes = row.bytes();
        track.price = row.price();
        track.added = row.added();
        track.album = known.get((int) row.album() - 1);
        return track;
    }
}
