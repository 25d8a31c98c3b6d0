package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.ReleasedEngine;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredIndex;
import dev.larchdb.engine.eav.internal.evolve.ChangedEntities;
import dev.larchdb.engine.eav.internal.evolve.IndexBuilder;
import dev.larchdb.engine.eav.internal.evolve.SchemaEditor;
import dev.larchdb.engine.eav.internal.evolve.SortedEntries;
import dev.larchdb.engine.eav.internal.read.Row;
import dev.larchdb.engine.eav.internal.write.EntityWriter;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.SchemaException;
import dev.larchdb.engine.internal.space.Chunks;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.Ranges;
import dev.larchdb.engine.internal.space.Space;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class IndexBuildTest extends EntityFixture {
    private static final EntityDefinition PLAIN = EntityDefinition.of("T").with("name", Scalar.STRING);
    private static final IndexDefinition INDEX =
            IndexDefinition.on("name").asUnique().ignoringCase();
    private static final EntityDefinition INDEXED = PLAIN.withIndex(INDEX);

    private static void fill(LarchDatabase db, int count) {
        Schema.apply(db, List.of(PLAIN), Schema.UndeclaredIndexes.KEEP);
        for (int done = 0; done < count; done += 500) {
            int first = done;
            db.write(tx -> {
                for (int id = first; id < Math.min(count, first + 500); id++) {
                    Entities.of(tx).insert("T", Map.of("id", id, "name", "name " + id));
                }
            });
        }
    }

    @Test
    void aBuildThatTheReleaseLeftHalfDoneResumesAndIncludesTheWritesMadeMeanwhile(@TempDir Path directory) {
        int done = 1000;
        try (LarchDatabase first = LarchDatabase.open(directory)) {
            fill(first, 5000);
            first.write(tx -> new SchemaEditor(KeyEditor.of(tx)).define(List.of(INDEXED), false));
            first.write(tx -> HalfBuiltIndexes.indexFirst(tx, done));
            first.write(tx -> {
                Entities.of(tx).patch("T", 1, Map.of("name", "z"));
                Entities.of(tx).patch("T", 4999, Map.of("name", "a"));
                Entities.of(tx).delete("T", 0);
            });
            assertThat(first.verify()).isEmpty();
        }

        List<String> log = new ArrayList<>();
        Logger logger = Logger.getLogger(Schema.class.getName());
        logger.setFilter(record -> !log.add(record.getMessage()));
        try (LarchDatabase second = LarchDatabase.open(directory)) {
            Schema.apply(second, List.of(INDEXED), Schema.UndeclaredIndexes.KEEP);

            List<Object> order = second.read(snapshot -> indexOrder(Keys.of(snapshot), "T", 0));
            assertThat(order).hasSize(4999).startsWith(4999L).endsWith(1L);
            assertThat(second.verify()).isEmpty();
            assertThat(log.get(0)).contains("(name ignoring case) of T", (done - 1) + " of 4999");
        } finally {
            logger.setFilter(null);
        }
    }

    @Test
    void anIndexMayBeLargerThanATransaction() {
        try (LarchDatabase small = LarchDatabase.open(LarchOptions.inMemory().maxTransactionSize(1 << 20))) {
            fill(small, 40_000);
            Schema.apply(small, List.of(INDEXED), Schema.UndeclaredIndexes.KEEP);
            small.write(tx -> Schema.of(tx).define(PLAIN.withIndex(IndexDefinition.on("name"))));

            for (int index : List.of(0, 1)) {
                List<Object> order = small.read(snapshot -> indexOrder(Keys.of(snapshot), "T", index));
                assertThat(order).hasSize(40_000);
            }
        }
    }

    @Test
    void aUniqueIndexOverDuplicatesFailsNamesThemAndIsNotLeftBehind() {
        fill(db, 20);
        patch("T", 17, "name", "NAME 3");
        patch("T", 18, "name", "x".repeat(2000));
        patch("T", 19, "name", "x".repeat(2000));
        save("T");
        save("T");

        assertThatThrownBy(() -> define(INDEXED))
                .isInstanceOf(DuplicateValueException.class)
                .hasMessageContainingAll("T 3 and T 17 both have \"name 3\"", "T 18 and T 19")
                .hasMessageNotContaining("null");
        alter(schema -> assertThatThrownBy(() -> schema.define(INDEXED)).isInstanceOf(DuplicateValueException.class));
        assertThat(keysIn(Space.INDEX) + keysIn(Space.INDEX_PROGRESS)).isZero();
        define(PLAIN);
    }

    @Test
    void aProgramStartsAlthoughAnotherLeftAnIndexThatCannotBeBuilt() {
        fill(db, 2);
        patch("T", 1, "name", "name 0");
        db.write(tx -> new SchemaEditor(KeyEditor.of(tx)).define(List.of(INDEXED), false));

        define(PLAIN.withIndex(IndexDefinition.on("name")));
        assertThat(indexOrder("T", 0)).containsExactly(0L, 1L);
    }

    @Test
    void programsThatStartAtOnceBuildOneIndexWhileOthersWrite() {
        fill(db, 6000);
        ExecutorService threads = Executors.newCachedThreadPool();
        CompletableFuture<Void> started = CompletableFuture.allOf(
                CompletableFuture.runAsync(() -> define(INDEXED), threads),
                CompletableFuture.runAsync(() -> define(INDEXED), threads));
        threads.shutdown();
        Random random = new Random(1);
        for (int i = 0; i < 2000 && !started.isDone(); i++) {
            patch("T", random.nextInt(6000), "name", "changed " + i);
        }
        started.join();

        assertThat(indexOrder("T", 0)).hasSize(6000);
        assertThat(keysIn(Space.INDEX)).isEqualTo(6000);
    }

    @Test
    void aBatchConflictsWithAChangeOfOneOfItsEntities() {
        fill(db, 3);
        db.write(tx -> new SchemaEditor(KeyEditor.of(tx)).define(List.of(INDEXED), false));
        try (Transaction step = db.begin()) {
            loadFirstBatch(KeyEditor.of(step));
            patch("T", 1, "name", "other");

            assertThatThrownBy(step::commit).isInstanceOf(ConflictException.class);
        }
    }

    @Test
    void entitiesThatChangeBetweenTheSortAndTheLoadGetTheirPresentEntries() {
        IndexDefinition tags = IndexDefinition.on("tags");
        EntityDefinition tagged = EntityDefinition.of("T").with("tags", new ValueType.SetOf(Scalar.STRING));
        define(tagged);
        for (int i = 0; i < 4; i++) {
            save("T", "tags", Set.of("kept", "lost"));
        }

        onceSortingBegins(
                () -> {
                    patch("T", 1, "tags", Set.of("kept", "won"));
                    write(entities -> entities.delete("T", 2));
                    patch("T", 3, "tags", Set.of("other"));
                    patch("T", 3, "tags", Set.of("kept", "lost"));
                },
                () -> define(tagged.withIndex(tags)));

        assertThat(indexOrder("T", 0)).containsExactly(1L, 3L, 4L, 3L, 4L, 1L);
    }

    @Test
    void anIndexThatIsDroppedAfterTheSortGetsNoEntries() {
        fill(db, 10);
        db.write(tx -> new SchemaEditor(KeyEditor.of(tx)).define(List.of(INDEXED), false));

        onceSortingBegins(() -> alter(schema -> schema.dropIndex("T", INDEX)), () -> define(PLAIN));

        assertThat(keysIn(Space.INDEX)).isZero();
    }

    @Test
    void aBuildThatWasCutShortWritesOnlyTheEntriesThatItLacks() {
        fill(db, 5000);
        db.write(tx -> new SchemaEditor(KeyEditor.of(tx)).define(List.of(INDEXED), false));
        db.write(tx -> {
            HalfBuiltIndexes.indexFirst(tx, 4900);
            Ranges.delete(KeyEditor.of(tx), Space.INDEX_PROGRESS.key().toBytes());
        });
        long before = lastCommit();

        define(INDEXED);

        assertThat(indexOrder("T", 0)).hasSize(5000);
        assertThat(keysChanged(db, before)).isBetween(100L, 110L);
    }

    static final class Finisher implements Consumer<Path> {
        @Override
        public void accept(Path directory) {
            try (LarchDatabase db = LarchDatabase.open(directory)) {
                assertThat(db.verify()).isEmpty();
                Schema.apply(db, List.of(), Schema.UndeclaredIndexes.KEEP);
            }
        }
    }

    @Test
    void theReleaseFinishesABuildThatWasCutShort(@TempDir Path directory) throws Exception {
        ReleasedEngine.assumeBuilt();
        try (LarchDatabase first = LarchDatabase.open(directory)) {
            fill(first, 5000);
            first.write(tx -> new SchemaEditor(KeyEditor.of(tx)).define(List.of(INDEXED), false));
            first.write(tx -> loadFirstBatch(KeyEditor.of(tx)));
        }
        try (URLClassLoader release = ReleasedEngine.loader()) {
            ReleasedEngine.<Consumer<Path>>twinOf(Finisher.class, release).accept(directory);
        }
        try (LarchDatabase last = LarchDatabase.open(directory)) {
            List<Object> order = last.read(snapshot -> indexOrder(Keys.of(snapshot), "T", 0));
            assertThat(order).hasSize(5000);
            assertThat(last.verify()).isEmpty();
        }
    }

    private static void loadFirstBatch(KeyEditor keys) {
        StoredIndex index = IndexBuilder.unbuilt(keys).orElseThrow();
        try (SortedEntries entries = new SortedEntries(keys.unchecked(), index, (done, total, what) -> {})) {
            new IndexBuilder(keys, index).load(entries.nextBatch(), new ChangedEntities(index.owner()));
        }
    }

    /** A build's first line in the log comes when it has taken the snapshot that it sorts. */
    private static void onceSortingBegins(Runnable change, Runnable build) {
        Logger logger = Logger.getLogger(Schema.class.getName());
        logger.setFilter(record -> {
            logger.setFilter(null);
            change.run();
            return false;
        });
        try {
            build.run();
        } finally {
            logger.setFilter(null);
        }
    }

    @Test
    void aHandleFromBeforeAnIndexWasAddedCannotWrite() {
        define(PLAIN);
        Row row = db.read(snapshot -> Row.of(Catalog.of(Keys.of(snapshot)).entity("T"), 1));
        define(INDEXED);

        assertThatThrownBy(() -> db.write(tx -> new EntityWriter(KeyEditor.of(tx)).save(row)))
                .hasMessageContaining("The schema has changed");
    }

    @Test
    void anUndeclaredIndexIsKeptTrueUntilItIsDropped() {
        define(INDEXED);
        define(PLAIN);
        save("T", "name", "b");
        save("T", "name", "a");
        assertThat(indexOrder("T", 0)).containsExactly(2L, 1L);

        Schema.apply(db, List.of(PLAIN), Schema.UndeclaredIndexes.DROP);
        assertThat(keysIn(Space.INDEX)).isZero();

        define(INDEXED);
        alter(schema -> schema.dropIndex("T", INDEX));
        assertThat(keysIn(Space.INDEX)).isZero();
    }

    @Test
    void anIndexWithAnotherCaseFoldingIsNotUsedAndIsRebuilt() {
        define(INDEXED);
        save("T", "name", "a");
        db.write(tx -> {
            Chunks schema = new Chunks(Space.SCHEMA.key().toBytes());
            String stored = new String(schema.read(Keys.of(tx)), StandardCharsets.ISO_8859_1);
            schema.replace(
                    KeyEditor.of(tx), stored.replace("folded ", "folded 0").getBytes(StandardCharsets.ISO_8859_1));
        });

        boolean usable =
                db.read(s -> Catalog.of(Keys.of(s)).entity("T").indexes().get(0).usable());
        assertThat(usable).isFalse();
        assertThatThrownBy(() -> save("T", "name", "b")).isInstanceOf(SchemaException.class);
        define(PLAIN);
        assertThat(indexOrder("T", 0)).containsExactly(1L);
    }
}
