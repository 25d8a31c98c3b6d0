package dev.larchdb.engine;

import static dev.larchdb.engine.eav.query.Criteria.where;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.internal.evolve.IndexBuilder;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.storage.file.FileSizes;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.internal.storage.file.SimulatedDisk;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Cuts the power before every write, sync, rename and removal of a start-up that adds a unique index. */
class IndexBuildCrashTest {
    private static final long PEOPLE = 1200;
    private static final FileSizes SIZES = new FileSizes(100_000, 20_000, 200_000, 4000);
    private static final EntityDefinition PLAIN = EntityDefinition.of("Person").with("name", Scalar.STRING);
    private static final EntityDefinition INDEXED =
            PLAIN.withIndex(IndexDefinition.on("name").asUnique());

    private record Cut(String step, SimulatedDisk disk) {}

    private final Logger progressLog = Logger.getLogger(Schema.class.getName());
    private final Map<Long, String> stored = new TreeMap<>();
    private final Set<Long> indexedWhenCut = new TreeSet<>();

    @BeforeEach
    void silenceProgress() {
        progressLog.setFilter(record -> false);
    }

    @AfterEach
    void restoreProgress() {
        progressLog.setFilter(null);
    }

    @ParameterizedTest
    @EnumSource
    void aHalfBuiltIndexIsNeverUsedAndTheNextStartCompletesIt(Durability durability) {
        LarchOptions options =
                LarchOptions.at(Path.of("simulated")).durability(durability).checkpointSize(50_000);
        List<Cut> cuts = cutsOfABuild(options);
        for (Cut cut : cuts) {
            try (LarchDatabase db = open(options, cut.disk)) {
                recover(db);
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("After a power cut before " + cut.step + ": " + e, e);
            }
        }
        assertThat(indexedWhenCut)
                .as("how many entities the cuts left indexed")
                .filteredOn(count -> count > 0 && count < PEOPLE)
                .hasSizeGreaterThanOrEqualTo(2);
    }

    private List<Cut> cutsOfABuild(LarchOptions options) {
        SimulatedDisk disk = new SimulatedDisk();
        try (LarchDatabase db = open(options, disk)) {
            apply(db, PLAIN);
            for (long id = 0; id < PEOPLE; id++) {
                stored.put(id, name(id * 7 % PEOPLE));
            }
            db.write(tx -> stored.forEach((id, name) -> insert(tx, id, name)));
        }
        Random random = new Random(Long.getLong("larch.seed", 1));
        List<Cut> cuts = new ArrayList<>();
        disk.beforeEachStep(step -> cuts.add(new Cut(step, disk.afterPowerLoss(random))));
        try (LarchDatabase db = open(options, disk)) {
            apply(db, INDEXED);
        }
        return cuts;
    }

    private void recover(LarchDatabase db) {
        Map<Long, String> names = new TreeMap<>(stored);
        assertQueries(db, names, isBuilt(db));
        assertThat(db.verify()).isEmpty();

        // The former version of the program runs on, and writes on both sides of the place where the build stopped.
        db.write(tx -> {
            for (long id : List.of(1L, PEOPLE - 2)) {
                names.put(id, name(PEOPLE + id));
                Entities.of(tx).patch("Person", id, Map.of("name", names.get(id)));
                names.remove(id + 1);
                Entities.of(tx).delete("Person", id + 1);
            }
        });
        apply(db, INDEXED);

        assertQueries(db, names, true);
        for (long id : List.of(0L, 1L, PEOPLE / 2, PEOPLE - 3)) {
            assertThatThrownBy(() -> db.write(tx -> insert(tx, PEOPLE, names.get(id))))
                    .isInstanceOf(DuplicateValueException.class);
        }
        assertThat(db.verify()).isEmpty();
    }

    /** Tells whether the index is defined and finished, and notes how far an unfinished one has come. */
    private boolean isBuilt(LarchDatabase db) {
        try (Transaction tx = db.begin()) {
            KeyEditor keys = KeyEditor.of(tx);
            var unbuilt = IndexBuilder.unbuilt(keys);
            unbuilt.ifPresent(index -> indexedWhenCut.add(Ranges.count(keys, index.prefix())));
            return unbuilt.isEmpty()
                    && !Schema.of(tx)
                            .definition("Person")
                            .orElseThrow()
                            .indexes()
                            .isEmpty();
        }
    }

    private static void assertQueries(LarchDatabase db, Map<Long, String> names, boolean indexed) {
        String last = names.get(PEOPLE - 3);
        assertQuery(db, where("name").is(last), names, last::equals, indexed);
        assertQuery(db, where("name").startingWith("01"), names, name -> name.startsWith("01"), indexed);
        assertThat(db.read(Query.from("Person").where(where("name").atLeast("0"))::count))
                .isEqualTo(names.size());
    }

    private static void assertQuery(
            LarchDatabase db, Criteria criteria, Map<Long, String> names, Predicate<String> filter, boolean indexed) {
        Query query = Query.from("Person").where(criteria);
        List<Long> expected =
                names.keySet().stream().filter(id -> filter.test(names.get(id))).toList();
        assertThat(db.read(query::ids)).isNotEmpty().isEqualTo(expected);
        String plan = db.read(query::explain);
        assertThat(plan.contains("index Person(name)")).as(plan).isEqualTo(indexed);
    }

    /** Names are long, so that few entities make several steps of a build. */
    private static String name(long number) {
        return String.format(Locale.ROOT, "%04d", number) + "-".repeat(200);
    }

    private static void insert(Transaction tx, long id, String name) {
        Entities.of(tx).insert("Person", Map.of("id", id, "name", name));
    }

    private static void apply(LarchDatabase db, EntityDefinition definition) {
        Schema.apply(db, List.of(definition), Schema.UndeclaredIndexes.KEEP);
    }

    private static LarchDatabase open(LarchOptions options, SimulatedDisk disk) {
        return LarchDatabase.open(options, FileStorage.open(disk, SIZES, false), false);
    }
}
