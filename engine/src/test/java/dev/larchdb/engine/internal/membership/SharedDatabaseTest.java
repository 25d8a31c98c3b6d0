package dev.larchdb.engine.internal.membership;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.larchdb.engine.ChangeFeed;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.eav.query.Criteria;
import dev.larchdb.engine.eav.query.Query;
import dev.larchdb.engine.eav.schema.EntityDefinition;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import dev.larchdb.engine.eav.schema.Link;
import dev.larchdb.engine.eav.schema.ValueType.Scalar;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.DuplicateValueException;
import dev.larchdb.engine.error.ReadOnlyException;
import dev.larchdb.engine.internal.storage.jdbc.Postgres;
import dev.larchdb.engine.item.Item;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What transactions, entities and history promise across instances. */
class SharedDatabaseTest extends SharedTables {
    private static final EntityDefinition USER = EntityDefinition.of("User")
            .with("email", Scalar.STRING)
            .with("city", Scalar.STRING)
            .with("boss", Link.toOne("User").withInverse("staff"))
            .withIndex(IndexDefinition.on("email").asUnique());

    private static LarchDatabase with(EntityDefinition user, LarchDatabase db) {
        Schema.apply(db, List.of(user), Schema.UndeclaredIndexes.KEEP);
        return db;
    }

    private static long add(LarchDatabase db, Map<String, Object> values) {
        return (Long) db.writeAndGet(tx -> Entities.of(tx).insert("User", values));
    }

    @Test
    void aTransactionSeesWhatWasAcknowledgedAnywhereBeforeItBegan() {
        LarchDatabase one = quiet(small());
        LarchDatabase other = quiet(small());
        insert(one, items("a", 3));
        assertThat(all(other)).isEqualTo(items("a", 3));
        insert(other, items("b", 300));
        assertThat(all(one)).hasSize(303);
    }

    @Test
    void withStalenessAnInstanceSeesItsOwnCommitsAtOnceAndOthersWithinTheBound() throws InterruptedException {
        LarchDatabase patient = quiet(small().maxStaleness(Duration.ofDays(1)));
        LarchDatabase eager = quiet(small().maxStaleness(Duration.ofMillis(50)));
        insert(quiet(small()), items("a", 1));
        Thread.sleep(51);
        assertThat(all(eager)).hasSize(1);
        assertThat(all(patient)).isEmpty();
        insert(patient, items("b", 1));
        assertThat(all(patient)).hasSize(2);
    }

    @Test
    void losingTheRaceForANumberIsAConflictOnlyIfTheDataConflict() {
        LarchDatabase one = quiet(small());
        LarchDatabase other = quiet(small());
        try (Transaction unrelated = one.begin();
                Transaction skewed = one.begin()) {
            unrelated.insert(Item.of("unrelated"));
            assertThat(skewed.count(Item.of("on call"))).isZero();
            skewed.insert(Item.of("on call", "one"));
            other.write(tx -> tx.insert(Item.of("on call", "other")));

            assertThatThrownBy(skewed::commit).isInstanceOf(ConflictException.class);
            other.write(tx -> tx.insert(Item.of("more")));
            assertThat(unrelated.commit()).isEqualTo(3);
        }
        assertThat(all(other)).containsExactly(Item.of("more"), Item.of("on call", "other"), Item.of("unrelated"));
    }

    @Test
    void slowWorkOnAHotCounterIsNotStarvedByAnotherInstance() throws Exception {
        List<LarchDatabase> dbs = List.of(quiet(small()), quiet(small()));
        AtomicBoolean done = new AtomicBoolean();
        AtomicLong increments = new AtomicLong();
        atOnce(2, which -> {
            try {
                for (int i = 0; which == 0 ? !done.get() : i < 3; i++) {
                    dbs.get(which).write(tx -> {
                        tx.insert(Item.of("count", tx.count(Item.of("count"))));
                        LockSupport.parkNanos(which * 30_000_000L);
                    });
                    increments.incrementAndGet();
                }
            } finally {
                done.set(true);
            }
        });
        assertThat(all(dbs.get(0))).hasSize(increments.intValue());
    }

    @Test
    void uniqueValuesAndInversesHoldAcrossInstances() {
        LarchDatabase one = with(USER, quiet(small()));
        LarchDatabase other = with(USER, quiet(small()));
        long boss = add(one, Map.of("email", "boss"));
        try (Transaction sameEmail = one.begin();
                Transaction sameBoss = one.begin();
                Transaction dismissal = one.begin()) {
            Entities.of(sameEmail).insert("User", Map.of("email", "a"));
            Entities.of(sameBoss).insert("User", Map.of("email", "b", "boss", boss));
            Entities.of(dismissal).delete("User", boss);
            add(other, Map.of("email", "a", "boss", boss));

            assertThatThrownBy(sameEmail::commit).isInstanceOf(ConflictException.class);
            assertThatThrownBy(dismissal::commit).isInstanceOf(ConflictException.class);
            sameBoss.commit();
        }
        assertThatThrownBy(() -> add(other, Map.of("email", "b"))).isInstanceOf(DuplicateValueException.class);
        long staff = other.read(snapshot -> Entities.of(snapshot).countLinks("User", boss, "staff"));
        assertThat(staff).isEqualTo(2);
        assertThat(other.verify()).isEmpty();
    }

    @Test
    void aGeneratedIdPassesOneThatAnotherInstanceGaveByHandAndDeleted() {
        LarchDatabase one = with(USER, quiet(small()));
        LarchDatabase other = with(USER, quiet(small()));
        long last = 0;
        for (int i = 0; i < 10; i++) {
            last = add(one, Map.of());
        }
        long byHand = add(other, Map.of("id", last + 1));
        other.write(tx -> Entities.of(tx).delete("User", byHand));
        assertThat(add(one, Map.of())).isGreaterThan(byHand);
    }

    @Test
    void instancesThatStartAtOnceAllComeUpAndInsertWithoutConflicts() throws Exception {
        Set<Object> ids = ConcurrentHashMap.newKeySet();
        atOnce(6, instance -> {
            LarchDatabase db = with(USER, running(small()));
            for (int i = 0; i < 25; i++) {
                try (Transaction tx = db.begin()) {
                    ids.add(Entities.of(tx).insert("User", Map.of("email", instance + "-" + i)));
                    tx.commit();
                }
            }
        });
        assertThat(ids).hasSize(150);
        long stored = quiet(small()).read(snapshot -> Entities.of(snapshot).count("User"));
        assertThat(stored).isEqualTo(150);
    }

    @Test
    void anOldVersionKeepsTheIndexesOfANewOneTrueAndDropsNone() {
        LarchDatabase old = with(USER, quiet(small()));
        add(old, Map.of("email", "a", "city", "Oslo"));
        EntityDefinition next = USER.with("age", Scalar.INT)
                .withIndex(IndexDefinition.on("city").asUnique());
        LarchDatabase young = with(next, quiet(small()));
        long id = add(young, Map.of("email", "b", "city", "Rome", "age", 30));

        LarchDatabase restartedOld = with(USER, quiet(small()));
        old.write(tx -> Entities.of(tx).patch("User", id, Map.of("city", "Bern")));
        for (LarchDatabase db : List.of(old, restartedOld, young)) {
            assertThatThrownBy(() -> add(db, Map.of("city", "Bern"))).isInstanceOf(DuplicateValueException.class);
        }
        add(young, Map.of("city", "Rome"));
        assertThat(young.verify()).isEmpty();
    }

    @Test
    void anIndexThatANewVersionBuildsWhileTheOldOneWritesEndsUpTrue() throws Exception {
        int users = 5000;
        LarchDatabase old = with(USER, quiet(small().cacheSize(16 << 20)));
        LarchDatabase young = quiet(small().cacheSize(16 << 20));
        old.write(BULK, tx -> {
            for (long id = 0; id < users; id++) {
                Entities.of(tx).insert("User", Map.of("id", id, "city", "Oslo"));
            }
        });
        long before = young.history().latest();
        AtomicBoolean built = new AtomicBoolean();
        Random random = new Random(1);
        atOnce(2, which -> {
            if (which == 0) {
                try {
                    with(USER.withIndex(IndexDefinition.on("city")), young);
                } finally {
                    built.set(true);
                }
            }
            while (!built.get()) {
                old.write(tx -> {
                    tx.setNote("old");
                    for (int i = 0; i < 5; i++) {
                        Entities.of(tx).save("User", Map.of("id", random.nextLong(users), "city", "Rome"));
                    }
                    Entities.of(tx).delete("User", random.nextLong(users));
                    Entities.of(tx).insert("User", Map.of("city", "Bern"));
                });
            }
        });

        assertThat(young.history().commits(before + 1, young.history().latest()))
                .extracting(commit -> commit.note().orElse("new"))
                .containsSubsequence("new", "old", "new");
        assertThat(young.verify()).isEmpty();
        try (Snapshot snapshot = old.snapshot()) {
            Query romans = Query.from("User").where(Criteria.where("city").is("Rome"));
            assertThat(romans.explain(snapshot)).contains("index User(city)");
            assertThat(romans.count(snapshot))
                    .isEqualTo(Entities.of(snapshot)
                            .all("User")
                            .filter(user -> "Rome".equals(user.values().get("city")))
                            .count());
        }
    }

    @Test
    void historyAndTheChangeFeedCoverTheCommitsOfAllInstances() {
        LarchDatabase one = running(small());
        LarchDatabase other = quiet(small());
        ChangeFeed feed = one.history().feed(0);
        insert(other, items("a", 2));
        insert(one, items("b", 1));
        insert(other, items("c", 300));
        other.compact();
        other.write(tx -> tx.deleteAll(Item.of("c")));

        for (long changes : new long[] {2, 1, 300, 300}) {
            assertThat(feed.poll(Duration.ofMinutes(5))
                            .orElseThrow()
                            .changes()
                            .items()
                            .count())
                    .isEqualTo(changes);
        }
        try (Snapshot second = one.history().snapshotAt(2);
                Snapshot third = one.history().snapshotAt(3)) {
            assertThat(second.count(Item.of())).isEqualTo(3);
            assertThat(third.scan(Item.of("c"))).containsExactlyElementsOf(items("c", 300));
        }
    }

    @Test
    void backupAndRestoreMoveADatabaseFromFilesToTablesAndBack(@TempDir Path dir) {
        ByteArrayOutputStream zip = new ByteArrayOutputStream();
        Postgres second = new Postgres();
        try (LarchDatabase files = with(USER, LarchDatabase.open(dir.resolve("first")))) {
            insert(files, items("a", 300));
            add(files, Map.of("id", 41L));
            files.checkpoint();
            insert(files, items("b", 2));
            files.backup(postgres.options());
            assertThatThrownBy(() -> files.backup(postgres.options())).hasMessageContaining("already");
        }
        LarchDatabase tables = quiet(small());
        assertThat(add(tables, Map.of())).isEqualTo(42);
        insert(tables, items("c", 300));
        tables.backup(zip);
        LarchDatabase.restore(new ByteArrayInputStream(zip.toByteArray()), second.options());
        LarchDatabase restored = quiet(small().tablePrefix(second.prefix()));
        insert(restored, items("d", 300));
        restored.compact();
        quiet(small().tablePrefix(second.prefix()).readOnly(true)).backup(LarchOptions.at(dir.resolve("last")));

        try (LarchDatabase files = LarchDatabase.open(dir.resolve("last"));
                Snapshot past = files.history().snapshotAt(tables.history().latest())) {
            assertThat(all(files)).hasSize(902).isEqualTo(all(restored));
            assertThat(past.scan(Item.of())).containsExactlyElementsOf(all(tables));
            insert(files, items("e", 10));
            files.compact();
            assertThat(files.verify()).isEmpty();
        }
    }

    @Test
    void anApplicationsTableThatHasOneOfLarchsNamesIsLeftAlone() {
        postgres.sql("CREATE TABLE {}pages AS SELECT 1 AS id, 'About us' AS body");
        try (LarchDatabase source = LarchDatabase.inMemory()) {
            insert(source, items("a", 1));
            source.checkpoint();
            Throwable refusal = catchThrowable(() -> source.backup(postgres.options()));
            assertThat(postgres.sql("SELECT count(*) FROM {}pages")).isOne();
            assertThat(refusal).hasMessageContaining(postgres.prefix() + "pages is not Larch's");
        }
        assertThatThrownBy(() -> quiet(small())).hasMessageContaining("another table prefix");
        assertThat(postgres.tables()).isOne();
    }

    @Test
    void aReadOnlyInstanceCreatesNoTablesAndFollowsTheWriters() {
        assertThatThrownBy(() -> quiet(small().readOnly(true))).hasMessageContaining("no Larch database");
        assertThat(postgres.tables()).isZero();
        LarchDatabase writer = quiet(small());
        LarchDatabase reader = running(small().readOnly(true));
        insert(writer, items("a", 300));
        assertThat(all(reader)).hasSize(300);
        assertThatThrownBy(() -> insert(reader, items("b", 1))).isInstanceOf(ReadOnlyException.class);
    }
}
