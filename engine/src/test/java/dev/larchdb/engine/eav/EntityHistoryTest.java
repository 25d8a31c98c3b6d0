package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.History;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.change.EntityHistory;
import dev.larchdb.engine.eav.internal.change.TouchedEntities;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.KeyChanges;
import dev.larchdb.engine.internal.space.KeyHistory;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.ItemSpace;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the index of commits and the partial replay to what reading the whole log and whole snapshots give. */
class EntityHistoryTest {
    private static final int IDS = 12;
    private static final Map<String, IntFunction<Object>> ID_OF = Map.of(
            "Track", n -> 100L * n,
            "Live", n -> 100L * n,
            "Playlist", "p"::repeat,
            "Shelf", n -> Map.of("room", "r" + n / 4, "row", n % 4));
    private static final List<String> TYPES = List.of("Track", "Live", "Playlist", "Shelf");

    @AutoClose
    private LarchDatabase db;

    @ParameterizedTest
    @CsvSource({"1, 8000000", "2, 40000"})
    void revisionsAndPastValuesAreThoseOfTheWholeLog(long seed, long cacheSize, @TempDir Path directory) {
        open(LarchOptions.at(directory)
                .durability(Durability.ASYNC)
                .cacheSize(cacheSize)
                .maxTransactionSize(64 << 10));
        Random random = new Random(seed);
        for (int round = 0; round < 4; round++) {
            for (int i = 0; i < 500; i++) {
                write(entities -> changeOne(entities, random));
            }
            // First a commit with many subjects, and then one that is logged by reference.
            fillTracks(TransactionOptions.defaults(), 600, "listed " + round);
            fillTracks(TransactionOptions.defaults().bulk(true), 2_000, "bulk " + round);
            String attribute = "added" + round;
            db.write(tx -> Schema.of(tx).define(shelf().with(attribute, Scalar.STRING)));
            write(entities -> entities.save("Shelf", Map.of("id", id("Shelf", 1), attribute, "new")));
            if (round == 2) {
                db.purgeHistory();
                write(entities -> entities.save("Track", Map.of("id", 100L, "name", "after the purge")));
            }
            for (String type : TYPES) {
                compare(type, id(type, 1 + random.nextInt(IDS)), random);
            }
        }
        assertThat(db.statistics().openSnapshots()).isZero();
    }

    @Test
    void aValueThatIsChangedBackGivesTwoRevisionsAndOtherEntitiesCostNothing() {
        open(LarchOptions.inMemory());
        List<Long> expected = new ArrayList<>();
        for (int i = 0; i < 10_000; i++) {
            long id = i % 2_500 == 0 ? 1 : 2 + i % 50;
            String name = id == 1 ? "name " + expected.size() % 2 : "name " + i;
            write(entities -> entities.save("Track", Map.of("id", id, "name", name)));
            if (id == 1) {
                expected.add(db.history().latest());
            }
        }
        long unindexed = recordsRead();
        assertThat(numbers("Track", 1L, false)).isEqualTo(expected);
        assertThat(recordsRead() - unindexed).as("the first search").isLessThan(16_000);

        long before = recordsRead();
        List<Object> names = new ArrayList<>();
        try (EntityHistory past = new EntityHistory(db.history())) {
            for (long commit : numbers("Track", 1L, false)) {
                names.add(Entities.of(past.at(commit))
                        .load("Track", 1)
                        .orElseThrow()
                        .get("name"));
            }
        }
        assertThat(names).containsExactly("name 0", "name 1", "name 0", "name 1");
        assertThat(recordsRead() - before).isLessThan(20);
    }

    @Test
    void theLastRevisionIsFoundWithoutReadingTheLogBeforeIt() {
        open(LarchOptions.inMemory());
        for (int i = 0; i < 5_000; i++) {
            String name = "name " + i;
            write(entities -> entities.save("Track", Map.of("id", 1, "name", name)));
        }
        long before = recordsRead();
        try (EntityHistory past = new EntityHistory(db.history())) {
            assertThat(past.revisions(type("Track"), 1L, 0, db.history().latest(), true)
                            .findFirst())
                    .hasValueSatisfying(
                            last -> assertThat(last.commit().number()).isEqualTo(5_001));
        }
        assertThat(recordsRead() - before).isLessThan(2_000);
    }

    private void compare(String type, Object id, Random random) {
        History history = db.history();
        StoredType stored = type(type);
        List<Long> expected = new ArrayList<>(history.commits(history.oldest() + 1, history.latest())
                .filter(commit -> new TouchedEntities(stored.catalog(), (KeyChanges) commit.changes())
                        .of(stored, id)
                        .filter(change -> change.type().isA(stored) || existed(type, id, commit.number()))
                        .isPresent())
                .map(commit -> commit.number())
                .toList());
        assertThat(numbers(type, id, false)).as("%s %s", type, id).isEqualTo(expected);
        Collections.reverse(expected);
        assertThat(numbers(type, id, true)).isEqualTo(expected);

        try (EntityHistory past = new EntityHistory(history)) {
            for (int i = 0; i < 2; i++) {
                long commit = random.nextLong(Math.max(1, history.oldest()), history.latest() + 1);
                try (Snapshot whole = history.snapshotAt(commit)) {
                    assertThat(everything(past.at(commit))).as("at %d", commit).isEqualTo(everything(whole));
                }
            }
        }
    }

    private boolean existed(String type, Object id, long commit) {
        try (Snapshot then = db.history().snapshotAt(commit)) {
            return Entities.of(then).exists(type, id);
        }
    }

    private static List<Object> everything(ItemSpace space) {
        Entities entities = Entities.of(space);
        List<Object> all = new ArrayList<>(Schema.of(space).definitions());
        for (int n = 1; n <= IDS; n++) {
            for (String type : TYPES) {
                all.add(entities.load(type, id(type, n)));
                all.add(entities.exists(type, id(type, n)));
            }
            all.add(entities.links("Playlist", id("Playlist", n), "tracks").toList());
            all.add(entities.links("Track", id("Track", n), "playlists").toList());
        }
        all.add(entities.count("Track"));
        return all;
    }

    private static void changeOne(Entities entities, Random random) {
        String type = TYPES.get(random.nextInt(TYPES.size()));
        Object id = id(type, 1 + random.nextInt(IDS));
        if (!entities.exists(type.equals("Live") ? "Track" : type, id)) {
            entities.insert(type, Map.of("id", id));
        } else if (random.nextInt(8) == 0) {
            entities.delete(type, id);
        } else if (type.equals("Playlist")) {
            List<Object> tracks = random.ints(3, 1, IDS + 1)
                    .mapToObj(n -> id("Track", n))
                    .filter(track -> entities.exists("Track", track))
                    .toList();
            entities.setLinks(type, id, "tracks", tracks);
        } else if (entities.exists(type, id)) {
            entities.patch(type, id, Map.of("name", "n" + random.nextInt(3)));
        }
    }

    private void fillTracks(TransactionOptions how, int count, String name) {
        db.write(how, tx -> {
            Entities entities = Entities.of(tx);
            IntStream.rangeClosed(1, count).mapToObj(n -> id("Track", n)).forEach(id -> {
                if (entities.exists("Track", id)) {
                    entities.patch("Track", id, Map.of("name", name));
                } else {
                    entities.insert("Track", Map.of("id", id, "name", name));
                }
            });
        });
    }

    private List<Long> numbers(String type, Object id, boolean newestFirst) {
        try (EntityHistory past = new EntityHistory(db.history())) {
            return past.revisions(type(type), id, 0, db.history().latest(), newestFirst)
                    .map(revision -> revision.commit().number())
                    .toList();
        }
    }

    private void open(LarchOptions options) {
        db = LarchDatabase.open(options);
        db.write(tx -> Schema.of(tx)
                .define(
                        EntityDefinition.of("Track").with("name", Scalar.STRING),
                        EntityDefinition.of("Live").withParent("Track"),
                        EntityDefinition.of("Playlist")
                                .withId("id", Scalar.STRING)
                                .with("tracks", Link.toList("Track").withInverse("playlists")),
                        shelf()));
    }

    private static EntityDefinition shelf() {
        return EntityDefinition.of("Shelf")
                .withId("id", new ValueType.Embedded(new TreeMap<>(Map.of("room", Scalar.STRING, "row", Scalar.INT))))
                .with("name", Scalar.STRING);
    }

    private static Object id(String type, int n) {
        return ID_OF.get(type).apply(n);
    }

    private StoredType type(String name) {
        return db.read(snapshot -> Catalog.of(Keys.of(snapshot)).entity(name));
    }

    private void write(Consumer<Entities> work) {
        db.write(tx -> work.accept(Entities.of(tx)));
    }

    private long recordsRead() {
        return ((KeyHistory<?>) db.history()).recordsRead();
    }
}
