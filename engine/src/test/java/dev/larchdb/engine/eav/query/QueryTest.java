package dev.larchdb.engine.eav.query;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static dev.larchdb.engine.eav.query.Order.ascending;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.SchemaException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class QueryTest {
    private static final Query TRACKS = Query.from("Track");

    private final LarchDatabase database = Shop.open(30);

    @AfterEach
    void close() {
        database.close();
    }

    @Test
    void selectsByStoredNamesWithoutJavaClasses() {
        Query query = Query.from("Track")
                .where(where("album.title").is("Album 1").and(where("genre").is("Jazz")))
                .orderBy(Order.descending("seconds"))
                .limit(2);
        List<List<Object>> rows = database.read(snapshot -> query.select(snapshot, List.of("name", "album.title")));

        assertThat(rows).containsExactly(List.of("Track 18", "Album 1"), List.of("Track 16", "Album 1"));
    }

    @Test
    void distinctKeepsTheFirstEntityOfEachValueEvenBehindAPosition() {
        Query query = TRACKS.orderBy(ascending("plays")).distinctBy(List.of("plays"));

        assertThat(ids(query.skip(1).limit(2))).containsExactly(1L, 2L);
        assertThat(ids(query.after(List.of(5, 5L)))).containsExactly(6L);
        assertThat(database.read(query::count)).isEqualTo(7);
    }

    @Test
    void sumsAreExactAndLeaveOutMissingValues() {
        List<Aggregate> figures = List.of(
                Aggregate.sum("price"),
                Aggregate.avg("seconds"),
                Aggregate.sum("rating"),
                Aggregate.count("rating"),
                Aggregate.min("name"),
                Aggregate.max("plays"));
        assertThat(aggregate(TRACKS, List.of(), figures).get(0).values())
                .containsExactly(new BigDecimal("4.50"), new BigDecimal("15.5"), 3.0, 20L, "Track 1", 6);
    }

    @Test
    void aSumOfLongsDoesNotOverflow() {
        define(
                EntityDefinition.of("Big").with("n", Scalar.LONG),
                Map.of("n", Long.MAX_VALUE),
                Map.of("n", Long.MAX_VALUE));
        assertThat(aggregate(Query.from("Big"), List.of(), List.of(Aggregate.sum("n")))
                        .get(0)
                        .values())
                .containsExactly(new BigDecimal("18446744073709551614"));
    }

    @Test
    void withoutEntitiesOnlyACountHasAValue() {
        Query none = TRACKS.where(Criteria.none());
        List<Aggregate> figures = List.of(Aggregate.count(), Aggregate.sum("price"), Aggregate.max("price"));
        assertThat(aggregate(none, List.of(), figures).get(0).values()).containsExactly(0L, null, null);
        assertThat(aggregate(none, List.of("genre"), figures)).isEmpty();
    }

    @Test
    void groupsComeInOrderWithTheNullGroupFirst() {
        List<Group> groups =
                aggregate(TRACKS.limit(6), List.of("rating", "album.title"), List.of(Aggregate.sum("seconds")));
        assertThat(groups)
                .containsExactly(
                        new Group(Arrays.asList(null, "Album 0"), List.of(new BigDecimal(9))),
                        new Group(List.of(0.1, "Album 0"), List.of(new BigDecimal(5))),
                        new Group(List.of(0.2, "Album 0"), List.of(new BigDecimal(7))));
    }

    @Test
    void manyValuedPathsCanBeGroupedByAndAddedUp() {
        assertThat(aggregate(TRACKS.limit(2), List.of("tags"), List.of(Aggregate.count())))
                .extracting(group -> group.key(0, String.class) + ":" + group.value(0, Long.class))
                .containsExactly("all:2", "tag 1:1", "tag 2:1");
        Query firstAlbum = Query.from("Album").where(where("id").is(0));
        assertThat(aggregate(firstAlbum, List.of(), List.of(Aggregate.sum("tracks.seconds")))
                        .get(0)
                        .values())
                .containsExactly(new BigDecimal(45));
    }

    @Test
    void aBulkUpdateKeepsIndexesAndLinksTrueAndRaisesVersions() {
        List<Update> updates = List.of(
                Update.add("seconds", 100),
                Update.multiply("price", 1.5),
                Update.set("album", 3L),
                Update.set("studio.city", "Oslo"),
                Update.add("rating", 1));
        long count = database.writeAndGet(
                tx -> TRACKS.where(where("seconds").between(2, 3)).update(tx, updates));

        assertThat(count).isEqualTo(2);
        Query moved = TRACKS.where(
                where("seconds").greaterThan(100).and(where("album.title").is("Album 3")));
        List<List<Object>> rows =
                database.read(s -> moved.select(s, List.of("price", "studio.city", "rating", "version")));
        assertThat(rows)
                .containsExactly(
                        List.of(new BigDecimal("0.150"), "Oslo", 1.2, 1L),
                        Arrays.asList(new BigDecimal("0.30"), "Oslo", null, 1L));
        assertThat(database.verify()).isEmpty();
    }

    @Test
    void aBulkUpdateThatFailsHalfWayLeavesNothing() {
        try (Transaction tx = database.begin()) {
            assertThatThrownBy(() -> TRACKS.update(tx, List.of(Update.set("name", "Same"))))
                    .isInstanceOf(DuplicateValueException.class);
            assertThatIllegalArgumentException()
                    .isThrownBy(() -> TRACKS.skip(1).update(tx, List.of(Update.multiply("seconds", 0.5))))
                    .withMessageContaining("Track.seconds");
            assertThat(TRACKS.where(where("version").greaterThan(0)).count(tx)).isZero();
        }
    }

    @Test
    void aBulkDeleteUnlinksWhatItDeletes() {
        long count = database.writeAndGet(TRACKS.where(where("seconds").greaterThan(4))::delete);

        assertThat(count).isEqualTo(26);
        assertThat(ids(TRACKS.where(where("playlists").isNotEmpty()))).containsExactly(2L, 4L);
        assertThat(database.verify()).isEmpty();
    }

    @Test
    void aStreamDoesNotMeetTheWritesOfItsOwnLoop() {
        List<Object> seen = new ArrayList<>();
        database.write(tx -> {
            try (Stream<List<Object>> ids = TRACKS.orderBy(ascending("seconds")).stream(tx, List.of("id"))) {
                ids.limit(100).map(row -> row.get(0)).forEach(id -> {
                    seen.add(id);
                    TRACKS.where(where("id").is(id)).update(tx, List.of(Update.add("seconds", 1000)));
                });
            }
        });
        assertThat(seen).hasSize(30).doesNotHaveDuplicates();
    }

    @Test
    void aTransactionConflictsOnlyWithChangesToWhatItsQueryRead() {
        Query firstTwo = TRACKS.where(where("seconds").atLeast(10))
                .orderBy(ascending("seconds"))
                .limit(2);
        Query estimated = TRACKS.where(where("seconds").is(4).and(where("tags").is("all")));

        assertThatCode(() -> readWhileAnotherInserts(firstTwo, 31, 500)).doesNotThrowAnyException();
        assertThatCode(() -> readWhileAnotherInserts(estimated, 32, 500)).doesNotThrowAnyException();
        assertThatThrownBy(() -> readWhileAnotherInserts(firstTwo, 33, 10)).isInstanceOf(ConflictException.class);
    }

    @Test
    void oneQueryFollowsTheSchemaOfEachSnapshot() {
        Query query = Query.from("Album").where(where("year").isNull());
        try (Snapshot old = database.snapshot()) {
            database.write(tx -> {
                Schema.of(tx)
                        .define(EntityDefinition.of("Album")
                                .with("year", Scalar.INT)
                                .withIndex(IndexDefinition.on("year")));
                Entities.of(tx).patch("Album", 1L, Map.of("year", 1959));
            });
            assertThat(ids(query)).containsExactly(0L, 2L, 3L);
            assertThatThrownBy(() -> query.count(old)).hasMessageContaining("no attribute 'year'");
        }
    }

    @Test
    void compositeIdsCanBeLookedUpAndResumedFrom() {
        ValueType key = new ValueType.Embedded(Map.of("row", Scalar.INT));
        define(
                EntityDefinition.of("Seat").withId("key", key),
                Map.of("key", Map.of("row", 2)),
                Map.of("key", Map.of("row", 1)));
        Query seats = Query.from("Seat");

        assertThat(ids(seats.where(where("key").is(Map.of("row", 2))))).containsExactly(Map.of("row", 2));
        assertThat(ids(seats.where(where("key.row").lessThan(2)))).containsExactly(Map.of("row", 1));
        assertThat(ids(seats.after(List.of(Map.of("row", 1))))).containsExactly(Map.of("row", 2));
    }

    @Test
    void valuesOfAnyTypeCompareOnlyWithTheirOwnKind() {
        define(
                EntityDefinition.of("Cell").with("v", Scalar.ANY).withIndex(IndexDefinition.on("v")),
                Map.of("v", 1L),
                Map.of("v", 2.5),
                Map.of("v", "text"),
                Map.of("v", new BigDecimal("1.0")));
        Query cells = Query.from("Cell");

        assertThat(ids(cells.where(where("v").is(1)))).containsExactly(1L, 4L);
        assertThat(ids(cells.where(where("v").greaterThan(1)))).containsExactly(2L);
        assertThat(ids(cells.where(where("v").is("text")))).containsExactly(3L);
    }

    @Test
    void thousandsOfAlternativesAreAnswered() {
        List<Integer> odd = IntStream.range(0, 5000).map(i -> 2 * i + 1).boxed().toList();
        Criteria chain = new Criteria.Or(odd.stream().map(where("seconds")::is).toList());

        assertThat(ids(TRACKS.where(where("seconds").in(odd)))).hasSize(15).isEqualTo(ids(TRACKS.where(chain)));
        assertThat(ids(TRACKS.where(where("album").in(odd)))).hasSize(11);
    }

    @Test
    void hugeExponentsAreComparedWithoutBeingWrittenOut() {
        Criteria wide = where("seconds").between(new BigDecimal("1E-999999999"), new BigDecimal("1E+999999999"));
        assertThat(ids(TRACKS.where(wide))).hasSize(30);
    }

    @Test
    void whatCannotWorkIsRefusedByName() {
        assertThatThrownBy(() -> ids(TRACKS.where(where("album.name").is("x"))))
                .isInstanceOf(SchemaException.class)
                .hasMessage("Album has no attribute 'name'. It has id, title, tracks.");
        assertRefused(TRACKS.where(where("seconds").is("long")), "Track.seconds holds Integer values");
        assertRefused(TRACKS.where(where("seconds").like("1%")), "Track.seconds is not text");
        assertRefused(TRACKS.where(where("name").matching("(")), "bad regular expression");
        assertRefused(TRACKS.where(where("name").some(Criteria.all())), "Track.name is not a link");
        assertRefused(TRACKS.orderBy(ascending("playlists.id")), "Cannot sort by 'playlists.id'");
        assertRefused(TRACKS.orderBy(ascending("name")).after(List.of("a")), "no value for Track.id");
        Criteria deep = Criteria.all();
        for (int i = 0; i < 5000; i++) {
            deep = new Criteria.Not(deep);
        }
        assertRefused(TRACKS.where(deep), "at most 200 levels");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> database.write(tx -> TRACKS.update(tx, List.of(Update.set("album.title", "x")))))
                .withMessageContaining("Track.album.title, because it lies across a link");
    }

    private void assertRefused(Query query, String message) {
        assertThatIllegalArgumentException().isThrownBy(() -> ids(query)).withMessageContaining(message);
    }

    private void readWhileAnotherInserts(Query query, int id, int seconds) {
        try (Transaction tx = database.begin()) {
            assertThat(query.ids(tx)).isNotEmpty();
            Entities.of(tx).patch("Album", 0L, Map.of("title", "Seen " + id));
            Map<String, Object> track = Shop.track(id);
            track.put("seconds", seconds);
            database.write(other -> Entities.of(other).insert("Track", track));
            tx.commit();
        }
    }

    @SafeVarargs
    private void define(EntityDefinition definition, Map<String, Object>... entities) {
        database.write(tx -> {
            Schema.of(tx).define(definition);
            for (Map<String, Object> entity : entities) {
                Entities.of(tx).insert(definition.name(), entity);
            }
        });
    }

    private List<Object> ids(Query query) {
        return database.read(query::ids);
    }

    private List<Group> aggregate(Query query, List<String> groupBy, List<Aggregate> figures) {
        return database.read(snapshot -> query.aggregate(snapshot, groupBy, figures));
    }
}
