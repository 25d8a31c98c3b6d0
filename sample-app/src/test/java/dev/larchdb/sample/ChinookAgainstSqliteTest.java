package dev.larchdb.sample;

import static dev.larchdb.engine.eav.query.Aggregate.avg;
import static dev.larchdb.engine.eav.query.Aggregate.count;
import static dev.larchdb.engine.eav.query.Aggregate.max;
import static dev.larchdb.engine.eav.query.Aggregate.min;
import static dev.larchdb.engine.eav.query.Aggregate.sum;
import static dev.larchdb.engine.eav.query.Criteria.where;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;
import static org.springframework.data.domain.Sort.Order.asc;
import static org.springframework.data.domain.Sort.Order.desc;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.criteria.EntityQuery;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Group;
import dev.larchdb.sample.catalogue.Album;
import dev.larchdb.sample.catalogue.Artist;
import dev.larchdb.sample.catalogue.Playlist;
import dev.larchdb.sample.catalogue.Track;
import dev.larchdb.sample.sales.Customer;
import dev.larchdb.sample.sales.Employee;
import dev.larchdb.sample.sales.Invoice;
import dev.larchdb.sample.sales.InvoiceLine;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Sort;
import org.springframework.test.util.ReflectionTestUtils;

/** Each query gives what SQLite gives for the SQL beside it, in the same order. */
class ChinookAgainstSqliteTest {
    record Composer(String composer) {}

    interface Tracks extends LarchRepository<Track, Long> {
        List<Track> findByName(String name);

        List<Track> findByComposerIsNullAndUnitPriceGreaterThan(double price);

        List<Track> findByComposerNotAndAlbumId(String composer, long album);

        List<Track> findByComposerNotInAndGenreName(List<String> composers, String genre);

        List<Track> findByMillisecondsBetweenOrderByMillisecondsDesc(int from, int to);

        List<Track> findByNameStartingWithOrderByName(String start);

        List<Track> findByNameContaining(String text);

        List<Track> findByNameEndingWithIgnoreCase(String end);

        List<Track> findByNameLike(String pattern);

        List<Track> findByAlbumArtistNameOrderByAlbumTitleDescNameAsc(String artist);

        List<Track> findByGenreNameInOrBytesLessThan(List<String> genres, long bytes);

        List<Track> findByPlaylistsName(String playlist);

        List<Track> findByPlaylistsIdAndMediaTypeNameContaining(long playlist, String text);

        List<Track> findTop15ByGenreIdOrderByMillisecondsDesc(long genre);

        List<Composer> findDistinctByGenreNameOrderByComposer(String genre);

        Page<Track> findByMillisecondsGreaterThan(int milliseconds, Pageable pageable);

        long countByUnitPrice(BigDecimal price);
    }

    private static final String TRACKS = "select TrackId from Track t ";
    private static final String SALES =
            "from InvoiceLine l join Invoice i using (InvoiceId) join Track t using (TrackId) ";
    private static ConfigurableApplicationContext store;
    private static Sqlite sqlite;
    private static Tracks tracks;

    @BeforeAll
    static void load() throws Exception {
        Path file = ChinookTest.chinookFile();
        sqlite = new Sqlite(file);
        store = new SpringApplicationBuilder(MusicStore.class)
                .web(WebApplicationType.NONE)
                .run("--larch.storage=memory", "--store.import=" + file);
        tracks = new LarchRepositoryFactory(store.getBean(LarchTemplate.class)).getRepository(Tracks.class);
    }

    @AfterAll
    static void close() throws Exception {
        if (store != null) {
            store.close();
            sqlite.close();
        }
    }

    @TestFactory
    Stream<DynamicTest> derivedQueries() {
        return Stream.of(
                same(() -> tracks.findByName("The Trooper"), TRACKS + "where Name = 'The Trooper'"),
                same(
                        () -> tracks.findByComposerIsNullAndUnitPriceGreaterThan(0.99),
                        TRACKS + "where Composer is null and UnitPrice > 0.99"),
                same(
                        () -> tracks.findByComposerNotAndAlbumId("Gonzaguinha", 41),
                        TRACKS + "where Composer <> 'Gonzaguinha' and AlbumId = 41"),
                same(
                        () -> tracks.findByComposerNotInAndGenreName(List.of("Miles Davis", "Billy Cobham"), "Jazz"),
                        TRACKS + "where Composer not in ('Miles Davis', 'Billy Cobham') and GenreId = 2"),
                same(
                        () -> tracks.findByMillisecondsBetweenOrderByMillisecondsDesc(200_000, 240_091),
                        TRACKS + "where Milliseconds between 200000 and 240091 order by Milliseconds desc, 1"),
                same(
                        () -> tracks.findByNameStartingWithOrderByName("The "),
                        TRACKS + "where Name glob 'The *' order by Name, 1"),
                same(() -> tracks.findByNameContaining("%"), TRACKS + "where instr(Name, '%')"),
                same(() -> tracks.findByNameEndingWithIgnoreCase("LOVE"), TRACKS + "where Name like '%love'"),
                same(() -> tracks.findByNameLike("%Voc_"), TRACKS + "where Name glob '*Voc?'"),
                same(
                        () -> tracks.findByAlbumArtistNameOrderByAlbumTitleDescNameAsc("Led Zeppelin"),
                        TRACKS
                                + "join Album using (AlbumId) join Artist r using (ArtistId) where r.Name = 'Led Zeppelin' order by Title desc, t.Name, 1"),
                same(
                        () -> tracks.findByGenreNameInOrBytesLessThan(List.of("Opera", "Comedy"), 1_000_000),
                        TRACKS
                                + "join Genre g using (GenreId) where g.Name in ('Opera', 'Comedy') or Bytes < 1000000 order by 1"),
                same(
                        () -> tracks.findByPlaylistsName("TV Shows"),
                        "select distinct TrackId from PlaylistTrack join Playlist using (PlaylistId) where Name = 'TV Shows' order by 1"),
                same(
                        () -> tracks.findByPlaylistsIdAndMediaTypeNameContaining(5, "AAC"),
                        TRACKS
                                + "join PlaylistTrack using (TrackId) where PlaylistId = 5 and MediaTypeId in (2, 4, 5) order by 1"),
                same(
                        () -> query(Invoice.class)
                                .where(where("lines.track.composer").containing("Jobim"))
                                .list(),
                        "select distinct InvoiceId " + SALES + "where instr(Composer, 'Jobim') order by 1"),
                same(
                        () -> tracks.findTop15ByGenreIdOrderByMillisecondsDesc(1),
                        TRACKS + "where GenreId = 1 order by Milliseconds desc, 1 limit 15"),
                same(
                        () -> tracks.findDistinctByGenreNameOrderByComposer("Jazz").stream()
                                .map(Composer::composer)
                                .toList(),
                        "select distinct Composer from Track where GenreId = 2 order by 1"),
                same(
                        () -> List.of(tracks.countByUnitPrice(new BigDecimal("1.990"))),
                        "select count(*) from Track where UnitPrice = 1.99"));
    }

    @TestFactory
    Stream<DynamicTest> ordersAndPages() {
        Pageable deep = PageRequest.of(90, 25, Sort.by("milliseconds"));
        return Stream.of(
                same(
                        () -> tracks.findByMillisecondsGreaterThan(180_000, deep),
                        TRACKS + "where Milliseconds > 180000 order by Milliseconds, 1 limit 25 offset 2250"),
                same(
                        () -> List.of(tracks.findByMillisecondsGreaterThan(180_000, deep)
                                .getTotalElements()),
                        "select count(*) from Track where Milliseconds > 180000"),
                same(() -> tracks.findAll(Sort.by(desc("name"))), TRACKS + "order by Name desc, 1"),
                same(
                        () -> tracks.findAll(
                                PageRequest.of(25, 100, Sort.by(asc("composer").nullsLast(), desc("bytes")))),
                        TRACKS + "order by Composer nulls last, Bytes desc, 1 limit 100 offset 2500"),
                same(
                        () -> tracks.query()
                                .orderBy(Sort.by(desc("unitPrice"), asc("name")))
                                .limit(300)
                                .scroll(ScrollPosition.forward(Map.of("unitPrice", 1.99, "name", "Pilot", "id", 0))),
                        TRACKS
                                + "where UnitPrice < 1.99 or Name >= 'Pilot' order by UnitPrice desc, Name, 1 limit 300"),
                same(
                        () -> query(Employee.class)
                                .orderBy(Sort.by(desc("reportsTo.lastName")))
                                .list(),
                        "select e.EmployeeId from Employee e left join Employee b on e.ReportsTo = b.EmployeeId order by b.LastName desc, 1"),
                same(
                        () -> query(Invoice.class)
                                .orderBy(Sort.by(desc("total")))
                                .skip(100)
                                .limit(120)
                                .list(),
                        "select InvoiceId from Invoice order by Total desc, 1 limit 120 offset 100"));
    }

    @TestFactory
    Stream<DynamicTest> criteria() {
        return Stream.of(
                same(
                        Artist.class,
                        where("albums").isEmpty(),
                        "select ArtistId from Artist where ArtistId not in (select ArtistId from Album)"),
                same(
                        Artist.class,
                        where("name").ignoringCase().startingWith("THE "),
                        "select ArtistId from Artist where Name like 'the %'"),
                same(
                        Artist.class,
                        where("albums.tracks.genre.name").is("Classical"),
                        "select distinct ArtistId from Album join Track using (AlbumId) where GenreId = 24 order by 1"),
                same(
                        Album.class,
                        where("tracks")
                                .some(where("milliseconds")
                                        .greaterThan(400_000)
                                        .and(where("composer").isNull())),
                        "select distinct AlbumId from Track where Milliseconds > 400000 and Composer is null order by 1"),
                same(
                        Album.class,
                        where("tracks.milliseconds").lessThan(300_000).negate(),
                        "select AlbumId from Track group by 1 having min(Milliseconds) >= 300000"),
                same(
                        Playlist.class,
                        where("tracks").containing(3503),
                        "select PlaylistId from PlaylistTrack where TrackId = 3503 order by 1"),
                same(
                        Employee.class,
                        where("reportsTo.reportsTo").isNull(),
                        "select e.EmployeeId from Employee e left join Employee b on e.ReportsTo = b.EmployeeId where b.ReportsTo is null order by 1"),
                same(
                        Employee.class,
                        where("reports").isNotEmpty(),
                        "select distinct ReportsTo from Employee where ReportsTo not null order by 1"),
                same(
                        Customer.class,
                        where("address.country")
                                .is("USA")
                                .or(where("invoices.total").atLeast(15))
                                .negate(),
                        "select CustomerId from Customer where not (Country = 'USA' or CustomerId in (select CustomerId from Invoice where Total >= 15))"),
                same(
                        Invoice.class,
                        where("date")
                                .between(Instant.parse("2022-01-08T00:00:00Z"), Instant.parse("2022-06-30T00:00:00Z"))
                                .and(where("customer.supportRep.lastName").isNot("Park")),
                        "select InvoiceId from Invoice join Customer using (CustomerId) where SupportRepId <> 4"
                                + " and InvoiceDate between '2022-01-08T00:00:00' and '2022-06-30T00:00:00' order by 1"));
    }

    @TestFactory
    Stream<DynamicTest> aggregates() {
        return Stream.of(
                same(() -> List.of(query(Invoice.class).sum("total")), "select sum(Total) from Invoice"),
                same(
                        () -> List.of(tracks.query()
                                .aggregate(count("composer"), min("name"), max("bytes"), avg("milliseconds"))),
                        "select count(Composer), min(Name), max(Bytes), avg(Milliseconds) from Track"),
                same(
                        () -> query(InvoiceLine.class)
                                .groupBy("track.genre.name")
                                .aggregate(sum("unitPrice"), sum("quantity")),
                        "select g.Name, sum(l.UnitPrice), sum(Quantity) " + SALES
                                + "join Genre g using (GenreId) group by 1 order by 1"),
                same(
                        () -> query(Invoice.class)
                                .groupBy("billingAddress.country", "billingAddress.city")
                                .aggregate(count(), avg("total"), max("total")),
                        "select BillingCountry, BillingCity, count(*), avg(Total), max(Total) from Invoice group by 1, 2 order by 1, 2"),
                same(
                        () -> query(Customer.class).groupBy("supportRep").aggregate(sum("invoices.lines.unitPrice")),
                        "select SupportRepId, sum(Total) from Invoice join Customer using (CustomerId) group by 1 order by 1"),
                same(
                        () -> tracks.query()
                                .where(where("genre").is(2))
                                .groupBy("composer")
                                .aggregate(count()),
                        "select Composer, count(*) from Track where GenreId = 2 group by 1 order by 1"));
    }

    private static <T> EntityQuery<T> query(Class<T> type) {
        return store.getBean(LarchTemplate.class).query(type);
    }

    private static DynamicTest same(Class<?> type, Criteria criteria, String sql) {
        return same(() -> query(type).where(criteria).list(), sql);
    }

    private static DynamicTest same(Supplier<Iterable<?>> larch, String sql) {
        return dynamicTest(
                sql, () -> assertThat(plain(larch.get())).as(sql).isNotEmpty().isEqualTo(plain(sqlite.ask(sql))));
    }

    /** Gives entities as their ids, and numbers to six places, since SQLite adds them up as doubles. */
    private static List<Object> plain(Iterable<?> results) {
        return StreamSupport.stream(results.spliterator(), false)
                .<Object>mapMulti((result, values) -> {
                    if (result instanceof Group group) {
                        group.keys().forEach(values);
                        group.values().forEach(values);
                    } else {
                        values.accept(isEntity(result) ? ReflectionTestUtils.getField(result, "id") : result);
                    }
                })
                .map(value -> value instanceof Number
                        ? new BigDecimal(value.toString()).setScale(6, RoundingMode.HALF_UP)
                        : value)
                .toList();
    }

    private static boolean isEntity(Object result) {
        return result != null && result.getClass().isAnnotationPresent(Entity.class);
    }
}
