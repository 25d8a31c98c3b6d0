package dev.larchdb.engine.eav.query;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static dev.larchdb.engine.eav.query.Order.ascending;
import static dev.larchdb.engine.eav.query.Order.descending;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.internal.space.Keys;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What queries over 10,000 tracks cost, in items read. */
class PlannerTest {
    private static final Query TRACKS = Query.from("Track");
    private static LarchDatabase database;

    @BeforeAll
    static void open() {
        database = Shop.open(10_000);
    }

    @AfterAll
    static void close() {
        database.close();
    }

    @Test
    void withoutAnIndexEveryRowIsRead() {
        try (Snapshot snapshot = database.snapshot()) {
            assertThat(TRACKS.where(where("plays").is(0)).count(snapshot)).isEqualTo(1428);
            assertThat(Keys.of(snapshot).keysRead()).isGreaterThan(10_000);
        }
    }

    @Test
    void anIndexedValueReadsOnlyItsEntries() {
        assertThat(ids(TRACKS.where(where("seconds").is(77)), 3)).containsExactly(77L);
        assertThat(ids(TRACKS.where(where("seconds").between(5.5, 8)), 5)).containsExactly(6L, 7L, 8L);
        assertThat(ids(
                        TRACKS.where(where("seconds")
                                .greaterThan(5)
                                .and(where("seconds").lessThan(8))),
                        4))
                .containsExactly(6L, 7L);
        assertThat(ids(TRACKS.where(where("rating").isNull()).limit(2), 4)).containsExactly(3L, 6L);
        assertThat(ids(TRACKS.where(where("id").in(9, 3, 20_000)), 4)).containsExactly(3L, 9L);
    }

    @Test
    void aCompositeIndexServesAnEqualityARangeAndTheOrder() {
        Query query =
                TRACKS.where(where("genre").is("Jazz").and(where("seconds").lessThan(5000)));
        assertThat(ids(query.orderBy(descending("seconds")).limit(2), 5)).containsExactly(4998L, 4996L);
        assertThat(within(2, query::count)).isEqualTo(2499);
    }

    @Test
    void aMultiValuedIndexGivesEachEntityOnce() {
        assertThat(ids(TRACKS.where(where("tags").containing("tag 7")), 12)).hasSize(10);
        assertThat(ids(TRACKS.where(where("tags").in("all", "tag 1")).limit(3), 10))
                .containsExactly(1L, 2L, 3L);
    }

    @Test
    void aFoldedIndexServesTestsWithAndWithoutCase() {
        assertThat(ids(TRACKS.where(where("name").ignoringCase().is("TRACK 12")), 3))
                .containsExactly(12L);
        assertThat(ids(TRACKS.where(where("name").ignoringCase().startingWith("TRACK 999")), 13))
                .hasSize(11);
        assertThat(ids(TRACKS.where(where("name").is("TRACK 12")), 15)).isEmpty();
        assertThat(ids(TRACKS.where(where("name").like("Track 999_")), 160)).hasSize(10);
    }

    @Test
    void linksAreFollowedBackThroughTheirItems() {
        assertThat(ids(TRACKS.where(where("album").is(7)), 12)).hasSize(10);
        assertThat(ids(TRACKS.where(where("album.title").is("Album 7")), 16)).hasSize(10);
        assertThat(ids(Query.from("Album").where(where("tracks.seconds").is(75)), 16))
                .containsExactly(7L);
        Query listed = TRACKS.where(where("playlists.id").is(1));
        assertThat(within(2, listed::count)).isEqualTo(5000);
        assertThat(ids(listed.skip(4000).limit(2), 5)).containsExactly(8002L, 8004L);
    }

    @Test
    void orAndInAreUnionsOfLookUps() {
        Criteria either = where("seconds")
                .in(9000, 3)
                .or(where("name").ignoringCase().is("track 5"))
                .or(where("id").is(3));
        assertThat(ids(TRACKS.where(either), 10)).containsExactly(3L, 5L, 9000L);
    }

    @Test
    void theSmallerOfTwoRangesIsRead() {
        Criteria rareSeconds = where("tags").is("all").and(where("seconds").atMost(2));
        Criteria rareTag = where("tags").is("tag 5").and(where("seconds").atLeast(2));
        assertThat(ids(TRACKS.where(rareSeconds), 30)).containsExactly(1L, 2L);
        assertThat(ids(TRACKS.where(rareTag), 140)).hasSize(10);
    }

    @Test
    void aCountOverARangeReadsNoEntries() {
        assertThat(within(0, TRACKS::count)).isEqualTo(10_000);
        assertThat(within(0, TRACKS.where(where("seconds").greaterThan(1000))::count))
                .isEqualTo(9000);
        assertThat(within(0, TRACKS.where(where("genre").isNot("Rock"))::count)).isEqualTo(5000);
    }

    @Test
    void aDeepOffsetReadsOnlyItsPage() {
        assertThat(ids(TRACKS.skip(9000).limit(2), 4)).containsExactly(9001L, 9002L);
        assertThat(ids(TRACKS.orderBy(descending("id")).skip(9000).limit(2), 4)).containsExactly(1000L, 999L);
        assertThat(ids(TRACKS.where(where("genre").is("Jazz")).skip(4000).limit(2), 4))
                .containsExactly(8002L, 8004L);
        Query range = TRACKS.where(where("seconds").atLeast(100));
        assertThat(ids(range.orderBy(ascending("seconds")).skip(9000).limit(2), 4))
                .containsExactly(9100L, 9101L);
        assertThat(ids(range.orderBy(descending("seconds")).skip(9000).limit(2), 8))
                .containsExactly(1000L, 999L);
    }

    @Test
    void aDeepOffsetAmongTiesAndMovedNullsReadsOnlyItsPage() {
        assertThat(ids(TRACKS.orderBy(descending("genre")).skip(7000).limit(2), 6))
                .containsExactly(4002L, 4004L);
        Query nullsLast = TRACKS.orderBy(ascending("rating").withNullsLast());
        assertThat(ids(nullsLast.skip(9998).limit(5), 6)).containsExactly(9996L, 9999L);
    }

    @Test
    void aPositionIsFoundWithoutReadingWhatLiesBeforeIt() {
        assertThat(ids(TRACKS.after(List.of(9000L)).limit(2), 4)).containsExactly(9001L, 9002L);
        Query byGenre = TRACKS.orderBy(descending("genre")).after(List.of("Rock", 8001L));
        assertThat(ids(byGenre.limit(2), 25)).containsExactly(8003L, 8005L);
    }

    @Test
    void anIndexOrderIsWalkedWhenMatchesAreCommon() {
        Query query = TRACKS.where(where("plays").is(0))
                .orderBy(descending("seconds"))
                .limit(2);
        assertThat(ids(query, 200)).containsExactly(9996L, 9989L);
    }

    @Test
    void aWalkThatFindsNoMatchesGivesWayToTheIndex() {
        Query lastTenth = TRACKS.where(
                        where("seconds").greaterThan(9000).or(where("seconds").is(2)))
                .limit(3);
        assertThat(database.read(lastTenth::explain)).contains("or, after");
        assertThat(ids(lastTenth, 15_000)).containsExactly(2L, 9001L, 9002L);
    }

    @Test
    void withoutAnIndexOrderOnlyTheTopIsKept() {
        Query query = TRACKS.orderBy(descending("plays")).skip(1).limit(2);
        assertThat(database.read(query::explain)).contains("top 3 by plays descending, id");
        assertThat(database.read(query::ids)).containsExactly(13L, 20L);
    }

    @Test
    void anIndexedExtremeIsReadFromTheEndOfTheIndex() {
        List<Aggregate> figures = List.of(Aggregate.min("rating"), Aggregate.max("seconds"), Aggregate.count());
        assertThat(within(30, s -> TRACKS.aggregate(s, List.of(), figures))
                        .get(0)
                        .values())
                .containsExactly(0.1, 10_000, 10_000L);
    }

    @Test
    void aStreamReadsOnlyAsFarAsItIsConsumed() {
        List<Object> first = within(5, snapshot -> {
            try (Stream<List<Object>> ids = TRACKS.orderBy(ascending("seconds")).stream(snapshot, List.of("id"))) {
                return ids.limit(3).map(row -> row.get(0)).toList();
            }
        });
        assertThat(first).containsExactly(1L, 2L, 3L);
    }

    @Test
    void explainShowsEachStepWithItsRows() {
        Query query = TRACKS.where(
                        where("album.title").is("Album 7").and(where("plays").atLeast(2)))
                .orderBy(ascending("price"))
                .limit(5);
        assertThat(database.read(query::explain)).isEqualTo("""
                Track where (album.title = "Album 7" and plays >= 2) order by price limit 5
                  top 5 by price, id
                    filter plays >= 2
                      follow Track.album back from [rows: 10]
                        index Album(title) where title = "Album 7" [rows: 1]""");
    }

    @Test
    void theLoggerPrintsThePlanAndTheItemsRead() {
        List<String> messages = new ArrayList<>();
        Logger logger = Logger.getLogger("dev.larchdb.query");
        Handler handler = new Handler() {
            @Override
            public void publish(LogRecord entry) {
                messages.add(entry.getMessage());
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        };
        logger.addHandler(handler);
        logger.setLevel(Level.FINE);
        try {
            database.read(TRACKS.where(where("seconds").atMost(3)).orderBy(ascending("seconds"))::ids);
        } finally {
            logger.setLevel(null);
            logger.removeHandler(handler);
        }
        assertThat(messages).containsExactly("""
                Track where seconds <= 3 order by seconds: 3 items read
                  in index order, forward
                    index Track(seconds) where seconds <= 3 [rows: 3]""");
    }

    private static List<Object> ids(Query query, long mostItems) {
        return within(mostItems, query::ids);
    }

    private static <T> T within(long mostItems, Function<Snapshot, T> work) {
        try (Snapshot snapshot = database.snapshot()) {
            long before = Keys.of(snapshot).keysRead();
            T result = work.apply(snapshot);
            assertThat(Keys.of(snapshot).keysRead() - before).as("items read").isLessThanOrEqualTo(mostItems);
            return result;
        }
    }
}
