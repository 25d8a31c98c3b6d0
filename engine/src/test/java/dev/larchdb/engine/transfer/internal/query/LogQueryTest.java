package dev.larchdb.engine.transfer.internal.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Commit;
import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.internal.space.KeyHistory;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.internal.space.ReadLimitException;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The log as an entity type. The type Twin holds the same values as stored entities. */
class LogQueryTest {
    private static final int COMMITS = 6_000;
    private static final int TWINS = 200;

    @TempDir
    static Path temp;

    private static LarchDatabase db;

    @BeforeAll
    static void fillTheLog() {
        db = LarchDatabase.open(LarchOptions.at(temp.resolve("db")).durability(Durability.ASYNC));
        for (long n = 1; n < COMMITS; n++) {
            long number = n;
            db.write(tx -> {
                tx.insert(Item.of(number));
                if (number % 3 > 0) {
                    tx.setUser("user " + number % 5);
                }
                if (number % 4 > 0) {
                    tx.setNote(number == 7 ? "å".repeat(1_000) : "note " + number % 11);
                }
            });
        }
        db.write(tx -> {
            Schema.of(tx)
                    .define(EntityDefinition.of("Twin")
                            .withId("number", Scalar.LONG)
                            .with("time", Scalar.INSTANT)
                            .with("user", Scalar.STRING)
                            .with("note", Scalar.STRING));
            db.history().commits(1, TWINS).forEach(commit -> {
                Map<String, Object> values = new HashMap<>(Map.of("number", commit.number(), "time", commit.time()));
                commit.user().ifPresent(user -> values.put("user", user));
                commit.note().ifPresent(note -> values.put("note", note));
                Entities.of(tx).insert("Twin", values);
            });
        });
    }

    @AfterAll
    static void close() {
        db.close();
    }

    @Test
    void randomStatementsGiveWhatTheyGiveOnStoredEntities() {
        Random random = new Random(15);
        List<String> shapes = List.of(
                "select c from # c where ? order by ~ limit 7 offset 3",
                "select c.note, c.number from # c where ? and ? order by ~",
                "select count(c), min(c.time), max(c.number) from # c where ?",
                "select c.user, count(c.note) from # c where ? or ? group by c.user",
                "select c.number, d.time from # c join # d on d.number = c.number + 1 where ? order by ~",
                "select c.number from # c where ? and exists (select 1 from # d where d.time = c.time and d.user is null)");
        try (Snapshot early = db.history().snapshotAt(TWINS);
                Snapshot now = db.snapshot()) {
            for (int i = 0; i < 120; i++) {
                String text = shapes.get(i % shapes.size())
                        .replace("~", "c." + pick(random, "number", "time", "user") + pick(random, "", " desc"));
                while (text.contains("?")) {
                    text = text.replaceFirst("\\?", condition(random));
                }
                assertThat(rows(early, text.replace("#", "larch.Commit")))
                        .as(text)
                        .isEqualTo(rows(now, text.replace("#", "Twin")));
            }
        }
    }

    @Test
    void conditionsAndTopKOnNumberAndTimeReadLittleOfTheLog() {
        Instant late = db.history().commit(5_990).time();
        Map<String, Object> answers = Map.of(
                "select count(c) from larch.Commit c",
                6_000L,
                "select number, note from larch.Commit order by number desc limit 5",
                6_000L,
                "select number, note from larch.Commit order by time desc limit 5",
                6_000L,
                "select number, note from larch.Commit order by number limit 5 offset 4000",
                4_001L,
                "select number, user from larch.Commit where number between 3000 and 3004",
                3_000L,
                "select number, user from larch.Commit where time > '" + late + "'",
                5_991L,
                "select count(c) from larch.Commit c where c.time <= '" + late + "'",
                5_990L,
                "select c.number, c.note from Twin t join larch.Commit c on c.number = t.number where t.number = 9",
                9L);
        KeyHistory<?> history = (KeyHistory<?>) db.history();
        try (Snapshot now = db.snapshot()) {
            answers.forEach((text, first) -> {
                long before = history.recordsRead();
                assertThat(rows(now, text).get(0).get(0)).as(text).isEqualTo(first);
                assertThat(history.recordsRead() - before).as(text).isLessThan(600);
            });
        }
    }

    @Test
    void aPassOverTheLogReadsEachCommitAboutOnceAndKeepsToTheReadLimit() {
        KeyHistory<?> history = (KeyHistory<?>) db.history();
        String text = "select count(c) from larch.Commit c where c.user is null";
        try (Snapshot now = db.snapshot()) {
            long before = history.recordsRead();
            assertThat(rows(now, text)).containsExactly(List.of(2_000L));
            assertThat(history.recordsRead() - before).isLessThan(2 * COMMITS);

            AdHocStatement limited = AdHocStatement.of(text, Keys.of(now), db.history());
            limited.keys().limitReads(500);
            assertThatThrownBy(() ->
                            limited.select(limited.with(Map.of(), () -> {})).drain(row -> {}))
                    .isInstanceOf(ReadLimitException.class);
        }
    }

    @Test
    void noUpdateOrDeleteCanNameTheLog() {
        for (String text : List.of(
                "delete from larch.Commit",
                "update larch.Commit c set c.note = 'x'",
                "delete from Twin t where t.number in (select c.number from larch.Commit c)")) {
            assertThatThrownBy(() -> db.write(tx -> AdHocStatement.of(text, Keys.of(tx), db.history())))
                    .hasMessageContaining("larch.Commit is the log, which is read-only");
        }
    }

    @Test
    void anEntityThatHasTheLogsNameKeepsIt() {
        try (LarchDatabase other = LarchDatabase.inMemory()) {
            try (Snapshot empty = other.snapshot()) {
                assertThat(rows(other, empty, "from larch.Commit order by time desc"))
                        .isEmpty();
            }
            other.write(tx -> Schema.of(tx).define(EntityDefinition.of("larch.Commit"), EntityDefinition.of("Commit")));
            try (Snapshot now = other.snapshot()) {
                assertThat(rows(other, now, "from larch.Commit")).isEmpty();
                assertThat(rows(other, now, "from Commit")).isEmpty();
                assertThat(rows(other, now, "select number from larch.Commit_")).containsExactly(List.of(1L));
            }
        }
    }

    @Test
    void commitsThatHistoryHasLetGoAreLeftOut() {
        try (LarchDatabase other =
                LarchDatabase.open(LarchOptions.at(temp.resolve("short")).historyRetention(Duration.ZERO))) {
            other.write(tx -> tx.insert(Item.of(1L)));
            other.compact();
            other.write(tx -> tx.insert(Item.of(2L)));
            try (Snapshot now = other.snapshot()) {
                assertThat(other.history().oldest()).isPositive();
                assertThat(rows(other, now, "from larch.Commit"))
                        .hasSize((int) (2 - other.history().oldest()));
            }
        }
    }

    @Test
    void theLogInPostgresqlAnswersAfterReopening() {
        LarchOptions tables = new Postgres().options();
        try (LarchDatabase other = LarchDatabase.open(tables)) {
            for (String user : List.of("ann", "bo", "ann")) {
                other.write(tx -> {
                    tx.insert(Item.of(other.history().latest()));
                    tx.setUser(user);
                });
            }
        }
        try (LarchDatabase other = LarchDatabase.open(tables);
                Snapshot now = other.snapshot()) {
            Instant last = other.history().commit(3).time();

            assertThat(rows(other, now, "select user, count(*) from larch.Commit group by user order by user"))
                    .containsExactly(List.of("ann", 2L), List.of("bo", 1L));
            assertThat(rows(
                            other,
                            now,
                            "select number from larch.Commit where time <= '" + last
                                    + "' order by number desc limit 2"))
                    .containsExactly(List.of(3L), List.of(2L));
        }
    }

    private static String condition(Random random) {
        int n = random.nextInt(TWINS + 20) - 10;
        String relop = pick(random, " < ", " <= ", " = ", " >= ", " > ", " <> ");
        Commit near = db.history().commit(Math.max(1, n));
        return pick(
                random,
                "c.number" + relop + n,
                "c.number in (7, " + n + ", 99999)",
                "c.time" + relop + "'" + near.time().plusNanos(random.nextInt(3) - 1) + "'",
                "c.user" + relop + "'user 2'",
                "c.note is " + pick(random, "null", "not null"));
    }

    private static String pick(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private static List<List<Object>> rows(Snapshot snapshot, String text) {
        return rows(db, snapshot, text);
    }

    private static List<List<Object>> rows(LarchDatabase database, Snapshot snapshot, String text) {
        AdHocStatement statement = AdHocStatement.of(text, Keys.of(snapshot), database.history());
        List<List<Object>> rows = new ArrayList<>();
        statement.select(statement.with(Map.of(), () -> {})).drain(row -> rows.add(Arrays.asList(row)));
        return rows;
    }
}
