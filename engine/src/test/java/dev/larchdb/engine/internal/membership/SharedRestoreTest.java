package dev.larchdb.engine.internal.membership;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.ChangeFeed;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.internal.catalog.Catalog;
import dev.larchdb.engine.eav.internal.catalog.StoredType;
import dev.larchdb.engine.eav.internal.change.EntityHistory;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.HistoryUnavailableException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.space.KeyEditor;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.Item;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The tables go back to an earlier state under running instances, whose connections do not even break. */
class SharedRestoreTest extends SharedTables {
    private void onEachTable(String statement) {
        postgres.sql(Stream.of("commits", "pages", "checkpoints", "holds", "instances", "turns", "sequences", "state")
                .map(table -> statement.replace("#", "{}" + table))
                .collect(Collectors.joining(";")));
    }

    private void dump() {
        onEachTable("DROP TABLE IF EXISTS #_dump; CREATE TABLE #_dump AS TABLE #");
    }

    private void restore() {
        onEachTable("DELETE FROM #; INSERT INTO # TABLE #_dump");
    }

    @Test
    void aCommitWhosePagesWereLostIsRefusedThoughTheLogIsWhole() {
        LarchDatabase db = quiet(small());
        dump();
        try (Transaction large = db.begin(BULK)) {
            items("a", 4000).forEach(large::insert);
            assertThat(postgres.sql("SELECT count(*) FROM {}pages")).isPositive();
            restore();
            assertThatThrownBy(large::commit).hasMessageContaining("has lost");
        }
        insert(db, items("b", 1));
        assertThat(all(quiet(small()))).isEqualTo(items("b", 1));
    }

    @Test
    void revisionsAreThoseOfTheLogThatReplacedTheLostOne() {
        LarchDatabase db = quiet(small());
        db.write(tx -> Schema.of(tx).define(EntityDefinition.of("Note").with("text", Scalar.STRING)));
        dump();
        saveNotes(db, 1, 1, 2);
        assertThat(revisionsOfNote(db, 1)).containsExactly(2L, 3L);
        restore();
        saveNotes(quiet(small()), 2, 2, 1);

        assertThat(revisionsOfNote(db, 1)).containsExactly(4L);
        assertThat(revisionsOfNote(db, 2)).containsExactly(2L, 3L);
    }

    private static void saveNotes(LarchDatabase db, long... ids) {
        for (int i = 0; i < ids.length; i++) {
            Map<String, Object> note = Map.of("id", ids[i], "text", "text " + i);
            db.write(tx -> Entities.of(tx).save("Note", note));
        }
    }

    private static List<Long> revisionsOfNote(LarchDatabase db, long id) {
        StoredType type = db.read(snapshot -> Catalog.of(Keys.of(snapshot)).entity("Note"));
        try (EntityHistory past = new EntityHistory(db.history())) {
            return past.revisions(type, id, 0, db.history().latest(), false)
                    .map(revision -> revision.commit().number())
                    .toList();
        }
    }

    @Test
    void noCheckpointIsBuiltOnOneThatWasLost() {
        LarchDatabase first = quiet(small());
        LarchDatabase second = quiet(small());
        insert(first, items("a", 40));
        dump();
        first.checkpoint();
        second.checkpoint();
        restore();
        quiet(small()).checkpoint();
        second.checkpoint();
        insert(second, items("b", 1));
        second.checkpoint();

        assertThat(quiet(small()).verify()).isEmpty();
        assertThat(all(second)).containsAll(items("a", 40));
    }

    @Test
    void anInstanceWhoseNumberWasGivenAgainLeavesItsNewOwnerAlone() {
        quiet(small());
        dump();
        LarchDatabase forgotten = quiet(small());
        Transaction late = forgotten.begin(BULK);
        restore();
        LarchDatabase owner = quiet(small());
        assertThatThrownBy(() -> {
                    items("late", 300).forEach(late::insert);
                    late.commit();
                })
                .hasMessageContaining("has lost");
        insert(forgotten, items("a", 300));
        forgotten.close();

        assertThat(logOf(() -> insert(owner, items("b", 300)))).isEmpty();
        assertThat(all(quiet(small()))).hasSize(600).containsAll(items("b", 300));
    }

    @Test
    void aFeedThatGaveALostCommitSaysSoAndOneThatDidNotGoesOn() {
        LarchDatabase db = quiet(small());
        insert(db, items("a", 1));
        dump();
        insert(db, items("b", 1));
        ChangeFeed ahead = db.history().feed(0);
        ChangeFeed behind = db.history().feed(0);
        ahead.poll(Duration.ZERO);
        ahead.poll(Duration.ZERO);
        behind.poll(Duration.ZERO);
        restore();
        insert(db, items("c", 1));
        insert(db, items("d", 1));

        assertThatThrownBy(() -> ahead.poll(Duration.ZERO)).isInstanceOf(HistoryUnavailableException.class);
        assertThat(behind.poll(Duration.ZERO).orElseThrow().time())
                .isEqualTo(db.history().commit(2).time());
    }

    @Test
    void anInstanceIsDownWhileARestoreIsUnderWayAndJoinsByItselfAfterwards() throws InterruptedException {
        LarchDatabase db = running(small().maxStaleness(Duration.ofDays(1)));
        insert(db, items("a", 1));
        dump();
        insert(db, items("b", 1));
        onEachTable("DELETE FROM #");
        await(() -> troubleOf(db).contains("no Larch database"));
        assertThatThrownBy(() -> all(db)).isInstanceOf(StorageException.class);

        restore();
        await(() -> troubleOf(db).isEmpty());
        assertThat(all(db)).isEqualTo(items("a", 1));
    }

    @Test
    void idsFromABlockThatWasLostAreNotGeneratedTwice() {
        LarchDatabase first = quiet(small());
        LarchDatabase second = quiet(small());
        dump();
        for (int i = 0; i < 20; i++) {
            draw(first);
        }
        restore();
        List<Long> ids = new ArrayList<>();
        for (int i = 0; i < 31; i++) {
            ids.add(draw(second));
        }
        first.checkpoint();
        ids.add(draw(first));
        assertThat(ids).doesNotHaveDuplicates();
    }

    /** Takes an id in a transaction that is never committed. */
    private static long draw(LarchDatabase db) {
        try (Transaction tx = db.begin()) {
            return KeyEditor.of(tx).nextId(new byte[] {3, 16});
        }
    }

    static Stream<Integer> seeds() {
        return Stream.iterate(3, seed -> seed + 1).limit(Integer.getInteger("larch.restores", 2));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void whateverIsLostAllInstancesAgreeWithTheServer(int seed) {
        Random random = new Random(seed);
        LarchOptions options = small().historyRetention(Duration.ZERO);
        List<LarchDatabase> instances = new ArrayList<>(List.of(quiet(options), quiet(options), quiet(options)));
        List<Item> expected = new ArrayList<>();
        List<Item> dumped = List.of();
        dump();
        for (int step = 0; step < 60; step++) {
            int which = random.nextInt(instances.size());
            LarchDatabase db = instances.get(which);
            try {
                switch (random.nextInt(9)) {
                    case 0 -> {
                        dump();
                        dumped = List.copyOf(expected);
                    }
                    case 1 -> {
                        restore();
                        expected = new ArrayList<>(dumped);
                    }
                    case 2 -> db.checkpoint();
                    case 3 -> db.compact();
                    case 4 -> instances.set(which, quiet(options)).close();
                    case 5 -> assertThat(all(db)).isEqualTo(expected);
                    default -> {
                        List<Item> more = items("step" + (100 + step), random.nextBoolean() ? 3 : 90);
                        insert(db, more);
                        expected.addAll(more);
                    }
                }
            } catch (StorageException e) {
                assertThat(e).isExactlyInstanceOf(StorageException.class).hasMessageContaining("Begin again");
            }
        }
        instances.add(quiet(options));
        for (LarchDatabase db : instances) {
            db.compact();
            assertThat(all(db)).isEqualTo(expected);
            assertThat(db.verify()).isEmpty();
        }
    }
}
