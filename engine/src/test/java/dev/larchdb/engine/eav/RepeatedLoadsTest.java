package dev.larchdb.engine.eav;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.ValueType;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.item.ItemSpace;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A leaf that is read often keeps its rows decoded, and one that is read seldom is not even kept. Neither may show. */
class RepeatedLoadsTest {
    private static final EntityDefinition NOTE = EntityDefinition.of("Note")
            .with("text", Scalar.STRING)
            .with("tags", new ValueType.ListOf(Scalar.STRING))
            .with("scan", Scalar.BYTES)
            .with("rank", Scalar.INT);

    private final Random random = new Random(1);

    @ParameterizedTest
    @ValueSource(strings = {"dense", "sparse", "text"})
    void loadsGiveWhatWasWrittenWhateverTheCacheHolds(String kind, @TempDir Path directory) {
        IntFunction<Object> ids =
                n -> kind.equals("text") ? "note " + n : (Object) (kind.equals("dense") ? n - 99L : 7L * n);
        Map<Object, Map<String, Object>> model = new HashMap<>();
        LarchOptions options = LarchOptions.at(directory);
        try (LarchDatabase db = LarchDatabase.open(options)) {
            db.write(tx -> {
                Schema.of(tx)
                        .define(
                                NOTE.withId("id", kind.equals("text") ? Scalar.STRING : Scalar.LONG),
                                EntityDefinition.of("Memo").withParent("Note"));
                for (int n = 0; n < 3000; n++) {
                    replace(tx, model, ids.apply(n));
                }
            });
            for (int round = 0; round < 3; round++) {
                try (Snapshot before = db.snapshot()) {
                    Map<Object, Map<String, Object>> earlier = Map.copyOf(model);
                    check(before, earlier, ids);
                    db.write(tx -> {
                        for (int i = 0; i < 30; i++) {
                            Object id = ids.apply(random.nextInt(3000));
                            for (int again = 0; again < 70; again++) {
                                Entities.of(tx).load("Note", id);
                            }
                            Entities.of(tx).delete("Note", id);
                            model.remove(id);
                            if (random.nextBoolean()) {
                                replace(tx, model, id);
                            }
                        }
                        check(tx, model, ids);
                    });
                    check(before, earlier, ids);
                }
            }
        }
        try (LarchDatabase db = LarchDatabase.open(options.cacheSize(64 << 10));
                Snapshot snapshot = db.snapshot()) {
            check(snapshot, model, ids);
            assertThat(db.statistics().cacheBytes()).isLessThanOrEqualTo(64 << 10);
        }
    }

    @Test
    void anImmutableValueIsSharedAndAMutableOneIsNot() {
        try (LarchDatabase db = readOften()) {
            assertThat(value(db, "text")).isSameAs(value(db, "text"));
            ((byte[]) value(db, "scan"))[0] = 9;
            assertThat((byte[]) value(db, "scan")).containsExactly(1, 2);
            assertThat(value(db, "tags")).isEqualTo(List.of("a")).isNotSameAs(value(db, "tags"));
        }
    }

    @Test
    void aKeptRowCountsAsReadForItsOwnEntityAlone() {
        try (LarchDatabase db = readOften();
                Transaction loser = db.begin();
                Transaction winner = db.begin()) {
            Entities.of(loser).load("Note", 1L);
            Entities.of(loser).insert("Note", Map.of("id", 3L));
            Entities.of(winner).load("Note", 2L);
            Entities.of(winner).insert("Note", Map.of("id", 4L));
            db.write(tx -> Entities.of(tx).patch("Note", 1L, Map.of("rank", 6)));

            assertThatThrownBy(loser::commit).isInstanceOf(ConflictException.class);
            winner.commit();
        }
    }

    @Test
    void aWidenedTypeIsNotReadFromRowsThatWereKeptBefore() {
        try (LarchDatabase db = readOften()) {
            db.write(tx -> Schema.of(tx).define(EntityDefinition.of("Note").with("rank", Scalar.LONG)));
            assertThat(value(db, "rank")).isEqualTo(5L);
        }
    }

    /** The many notes keep the schema's keys out of the first one's leaf. */
    private static LarchDatabase readOften() {
        LarchDatabase db = LarchDatabase.open(LarchOptions.inMemory());
        db.write(tx -> {
            Schema.of(tx).define(NOTE);
            for (long id = -500; id <= 2; id++) {
                Entities.of(tx)
                        .insert(
                                "Note",
                                Map.of(
                                        "id",
                                        id,
                                        "text",
                                        "tea",
                                        "tags",
                                        List.of("a"),
                                        "scan",
                                        new byte[] {1, 2},
                                        "rank",
                                        5));
            }
        });
        for (int i = 0; i < 100; i++) {
            value(db, "text");
        }
        return db;
    }

    @SuppressWarnings("NullAway") // Every note has every value.
    private static Object value(LarchDatabase db, String name) {
        return db.read(
                snapshot -> Entities.of(snapshot).load("Note", 1L).orElseThrow().get(name));
    }

    private void replace(Transaction tx, Map<Object, Map<String, Object>> model, Object id) {
        Map<String, Object> values = new HashMap<>(Map.of("id", id));
        if (random.nextInt(8) > 0) {
            values.put("text", "word ".repeat(random.nextInt(100) == 0 ? 500 : random.nextInt(12)));
        }
        if (random.nextBoolean()) {
            values.put("tags", List.of("tag " + random.nextInt()));
        }
        if (random.nextBoolean()) {
            values.put("rank", random.nextInt());
        }
        String type = random.nextInt(4) == 0 ? "Memo" : "Note";
        Entities.of(tx).insert(type, values);
        values.put("type", type);
        model.put(id, values);
    }

    private void check(ItemSpace space, Map<Object, Map<String, Object>> model, IntFunction<Object> ids) {
        Entities entities = Entities.of(space);
        for (int i = 0; i < 10_000; i++) {
            Object id = ids.apply(random.nextInt(3040) - 20);
            Map<String, Object> found = entities.load("Note", id)
                    .map(entity -> {
                        Map<String, Object> values = new HashMap<>(entity.values());
                        values.put("id", entity.id());
                        values.put("type", entity.type());
                        return values;
                    })
                    .orElse(null);
            assertThat(found).isEqualTo(model.get(id));
        }
    }
}
