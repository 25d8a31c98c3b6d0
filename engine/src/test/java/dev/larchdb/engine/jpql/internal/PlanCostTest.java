package dev.larchdb.engine.jpql.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Order;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.engine.jpql.internal.execute.Range;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Holds statements to a budget of keys read, among 5,000 tracks of about ten keys each. */
class PlanCostTest {
    private static final int TRACKS = 5000;
    private static LarchDatabase database;

    @BeforeAll
    static void open() {
        database = Store.open(TRACKS, LarchOptions.inMemory());
    }

    @AfterAll
    static void close() {
        database.close();
    }

    @Test
    void anOptionalConditionUsesTheIndexOfTheArgumentThatIsGiven() {
        String text = "select t.id from Track t where (?1 is null or t.seconds = ?1) and (?2 is null or t.name = ?2)";
        assertThat(within(5, text, 77, null)).containsExactly(77L);
        assertThat(within(10, text, null, "Track 78")).containsExactly(78L);
    }

    @Test
    void aCountATopKAndADeepPageReadNoMoreThanTheirCriteriaDo() {
        Query range = Query.from("Track").where(Criteria.where("seconds").greaterThan(100));
        Query ordered = range.orderBy(Order.descending("seconds"));
        assertThat(within(keysOf(range::count), "select count(t) from Track t where t.seconds > 100"))
                .containsExactly(4900L);
        assertThat(within(
                        keysOf(ordered.limit(2)::ids),
                        "from Track t where t.seconds > 100 order by t.seconds desc limit 2"))
                .containsExactly(5000L, 4999L);
        assertThat(within(
                        keysOf(ordered.skip(4000).limit(2)::ids),
                        "from Track t where t.seconds > 100 order by t.seconds desc limit 2 offset 4000"))
                .containsExactly(1000L, 999L);
        assertThat(within(3, "from Track limit 1 offset 4000")).containsExactly(4001L);
        assertThat(within(30, "select min(t.seconds), max(t.seconds) from Track t"))
                .containsExactly(List.of(1, 5000));
    }

    @Test
    void joinsToOneEntityAndFetchJoinsKeepThoseShortcuts() {
        assertThat(within(30, "select count(t) from Track t join t.album a join a.artist r where r.name = 'Artist 3'"))
                .containsExactly(100L);
        assertThat(
                        within(
                                10,
                                "select distinct t from Track t left join fetch t.album left join fetch t.playlists order by t.seconds limit 2 offset 3000"))
                .containsExactly(3001L, 3002L);
    }

    @Test
    void aJoinStartsAtWhicheverEndIsSmaller() {
        String text = "select r.name, t.id from Artist r join r.albums a join a.tracks t where ";
        assertThat(within(30, text + "t.seconds = 1234")).containsExactly(List.of("Artist 12", 1234L));
        assertThat(within(150, text + "r.name = 'Artist 12'")).hasSize(100);
    }

    @Test
    void aListIsFollowedBackToEachPlaceOfItsMember() {
        assertThat(within(30, "select index(t) from Playlist p join p.tracks t where t.seconds = 5"))
                .containsExactly(4995, 5000);
    }

    @Test
    void unrelatedEntitiesJoinThroughAnIndexOrElseAHash() {
        assertThat(within(300, "select count(*) from Track t, Review r where t.seconds = r.seconds"))
                .containsExactly(20L);
        String unindexed = "select count(*) from Track t join Track u on u.plays = t.plays";
        assertThat(within(25L * TRACKS, unindexed)).containsExactly((long) TRACKS);
        assertThat(database.<String>read(snapshot -> Store.explain(snapshot, unindexed)))
                .contains("hash on");
    }

    @Test
    void aCorrelatedSubqueryIsPlannedOnceAndBuildsItsHashOnce() {
        assertThat(within(300, "select count(r) from Review r where exists (from Track t where t.seconds = r.seconds)"))
                .containsExactly(20L);
        assertThat(within(
                        12L * TRACKS,
                        "select count(r) from Review r where exists (from Track t where t.plays = r.plays)"))
                .containsExactly(20L);
        assertThat(within(60, "select (select count(t) from Track t where t.album = a) from Album a where a.id = 7"))
                .containsExactly(10L);
    }

    @Test
    void theValuesOfASubqueryAnElementAndALowerCaseTextAreLookedUp() {
        assertThat(within(150, "select count(t) from Track t where t.seconds in (select r.seconds from Review r)"))
                .containsExactly(20L);
        assertThat(within(5, "from Track t where 'tag 9' member of t.tags")).containsExactly(9L);
        assertThat(within(10, "from Track t where lower(t.name) = lower(?1)", "TRACK 9"))
                .containsExactly(9L);
        assertThat(within(30, "from Track t where t.name ilike 'track 499_'")).hasSize(10);
    }

    @Test
    void aConditionThatThePlannerCannotTakeIsCheckedBeforeTheSort() {
        long scan = keysOf(space -> Store.select(space, "select sum(t.plays) from Track t"));
        assertThat(within(scan, "select t.id from Track t where mod(t.plays, 1000) = 7 order by t.plays desc limit 1"))
                .containsExactly(2001L);
    }

    @Test
    void theWatchdogStopsAQueryThatFindsNothing() {
        Invocation stopped = new Invocation(name -> null, Range.ALL, () -> {
            throw new CancellationException();
        });
        try (Snapshot snapshot = database.snapshot()) {
            Keys keys = Keys.of(snapshot);
            assertThatThrownBy(() -> CompiledStatement.inStoredNames("from Track t where t.plays < 0", keys)
                            .count(keys, stopped))
                    .isInstanceOf(CancellationException.class);
            assertThat(keys.keysRead()).isLessThan(TRACKS);
        }
    }

    @Test
    void aTinyMemoryBudgetChangesNoResult() {
        try (LarchDatabase large = Store.open(600, LarchOptions.inMemory());
                LarchDatabase tiny = Store.open(600, LarchOptions.inMemory().queryMemory(1024))) {
            for (String text : List.of(
                    "select t.id, u.id from Track t join Track u on u.plays = t.seconds + 1 order by u.name",
                    "select t.id, u.id from Track t, Track u where u.price = t.price and t.id < 3",
                    "select t.album.title, count(distinct t.price), sum(t.price), max(t.name) from Track t group by t.album.title",
                    "select distinct mod(t.plays, 300) from Track t",
                    "from Track t where t.seconds not in (select u.plays * 2 from Track u)",
                    "select t.plays from Track t except select t.seconds * 2 from Track t")) {
                assertThat(tiny.<List<Object>>read(snapshot -> Store.select(snapshot, text)))
                        .as(text)
                        .hasSizeGreaterThan(50)
                        .isEqualTo(large.read(snapshot -> Store.select(snapshot, text)));
            }
        }
    }

    private static long keysOf(Consumer<ItemSpace> work) {
        try (Snapshot snapshot = database.snapshot()) {
            Catalog.of(Keys.of(snapshot));
            long before = Keys.of(snapshot).keysRead();
            work.accept(snapshot);
            return Keys.of(snapshot).keysRead() - before;
        }
    }

    private static List<Object> within(long keys, String text, Object... arguments) {
        List<Object> rows = new ArrayList<>();
        long read = keysOf(space -> rows.addAll(Store.select(space, text, arguments)));
        assertThat(read)
                .as(() -> database.read(snapshot -> Store.explain(snapshot, text, arguments)))
                .isLessThanOrEqualTo(keys);
        return rows;
    }
}
