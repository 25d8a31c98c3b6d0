package dev.larchdb.engine.internal.membership;

import static dev.larchdb.engine.internal.storage.StorageContract.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Change;
import dev.larchdb.engine.ChangeFeed;
import dev.larchdb.engine.Changes;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.error.HistoryUnavailableException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.item.Item;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What checkpoints, compaction and leases do to other instances. */
class SharedCompactionTest extends SharedTables {
    private static void clean(LarchDatabase db) {
        db.purgeHistory();
        db.compact();
    }

    private long pageBytes() {
        return postgres.sql("SELECT sum(octet_length(body)) FROM {}pages");
    }

    private void expireAllLeases() {
        postgres.sql("UPDATE {}instances SET expires = now() - interval '1 second'");
    }

    @Test
    void nothingThatAnotherInstancesSnapshotNeedsIsFreedUntilItIsClosed() {
        LarchDatabase cleaner = quiet(small());
        LarchDatabase reader = quiet(small());
        insert(cleaner, items("a", 400));
        cleaner.checkpoint();
        try (Snapshot snapshot = reader.snapshot()) {
            cleaner.write(tx -> tx.deleteAll(Item.of()));
            for (LarchDatabase db : List.of(cleaner, reader, cleaner)) {
                clean(db);
            }
            assertThat(snapshot.scan(Item.of())).containsExactlyElementsOf(items("a", 400));
        }
        reader.checkpoint();
        cleaner.compact();
        assertThat(pageBytes()).isZero();
        assertThat(cleaner.statistics().pageBytes()).isZero();
        assertThat(postgres.sql("SELECT count(*) FROM {}commits WHERE body IS NOT NULL"))
                .isZero();
    }

    @Test
    void pagesThatAnotherInstanceHasStagedAreKeptUntilItCommits() {
        LarchDatabase cleaner = quiet(small());
        LarchDatabase importer = quiet(small());
        try (Transaction tx = importer.begin(BULK)) {
            items("a", 400).forEach(tx::insert);
            insert(importer, items("b", 1));
            for (LarchDatabase db : List.of(importer, cleaner, importer, cleaner)) {
                clean(db);
            }
            tx.commit();
        }
        assertThat(all(quiet(small()))).hasSize(401);
    }

    @Test
    void aCommitByReferenceOutlivesItsInstanceAndIsKeptFromACleanerThatHasNotSeenIt() {
        LarchOptions options = small();
        Runnable sweep = TestDatabases.lateSweep(options);
        try (LarchDatabase importer = quiet(options)) {
            insert(importer, items("a", 400));
        }
        sweep.run();
        assertThat(all(quiet(options))).isEqualTo(items("a", 400));
    }

    @Test
    void aCommitByReferenceThatCameWithABackupIsKeptForEveryInstance() {
        try (LarchDatabase source = LarchDatabase.open(LarchOptions.inMemory().maxTransactionSize(64 << 10))) {
            insert(source, items("a", 400));
            source.backup(postgres.options());
        }
        LarchDatabase cleaner = quiet(small());
        try (Snapshot snapshot = quiet(small()).snapshot()) {
            cleaner.write(tx -> tx.deleteAll(Item.of("a", 399L)));
            clean(cleaner);
            assertThat(snapshot.scan(Item.of())).containsExactlyElementsOf(items("a", 400));
        }
    }

    @Test
    void anInstancePausedPastItsLeaseGetsAnErrorAndRecovers() {
        LarchDatabase cleaner = quiet(small());
        LarchDatabase paused = quiet(small());
        insert(cleaner, items("a", 400));
        cleaner.checkpoint();
        try (Snapshot missing = paused.snapshot();
                Snapshot revoked = paused.snapshot()) {
            cleaner.write(tx -> tx.deleteAll(Item.of()));
            insert(cleaner, items("b", 2));
            expireAllLeases();
            clean(cleaner);
            assertThat(pageBytes()).isLessThan(2000);

            assertLapsed(() -> missing.scan(Item.of())
                    .forEach(item -> assertThat(item.get(0)).isEqualTo("a")));
            assertThat(all(paused)).isEqualTo(items("b", 2));
            assertThat(paused.statistics().openSnapshots()).isZero();
            assertLapsed(() -> revoked.count(Item.of()));
        }
        insert(paused, items("c", 400));
        clean(paused);
        assertThat(all(cleaner)).hasSize(402);
        assertThat(cleaner.verify()).isEmpty();
    }

    @Test
    void anInstancePastItsLeaseCannotCommitPagesThatWereFreed() {
        LarchDatabase cleaner = quiet(small());
        LarchDatabase paused = quiet(small().cacheSize(16 << 20));
        insert(paused, items("a", 400));
        try (Transaction tx = paused.begin(BULK)) {
            items("b", 400).forEach(tx::insert);
            expireAllLeases();
            cleaner.compact();
            assertLapsed(tx::commit);
        }
        assertThat(all(paused)).isEqualTo(items("a", 400));
    }

    @Test
    void theChangeFeedGoesOnWithoutAGapAcrossALostLease() {
        LarchDatabase writer = quiet(small());
        LarchDatabase paused = quiet(small());
        ChangeFeed feed = paused.history().feed(0);
        insert(writer, items("a", 2));
        insert(writer, items("b", 300));
        assertThat(next(feed)).isEqualTo(items("a", 2));

        writer.write(tx -> tx.deleteAll(Item.of("b")));
        insert(writer, items("c", 2));
        expireAllLeases();
        writer.compact();
        assertThat(postgres.sql("SELECT count(*) FROM {}instances")).isOne();
        assertThat(next(feed)).isEqualTo(items("b", 300));

        paused.checkpoint();
        assertThat(postgres.sql("SELECT count(*) FROM {}instances")).isEqualTo(2);
        insert(paused, items("d", 2));
        for (List<Item> changed : List.of(items("b", 300), items("c", 2), items("d", 2))) {
            assertThat(next(feed)).isEqualTo(changed);
        }
        assertThat(feed.poll(Duration.ZERO)).isEmpty();
    }

    @Test
    void aChangeFeedWhoseCommitsWerePurgedDuringALostLeaseSaysSo() {
        LarchDatabase writer = quiet(small());
        ChangeFeed feed = quiet(small()).history().feed(0);
        insert(writer, items("a", 2));
        expireAllLeases();
        clean(writer);
        insert(writer, items("b", 2));

        assertThatThrownBy(() -> next(feed)).isInstanceOf(HistoryUnavailableException.class);
        assertThat(feed.position()).isZero();
    }

    private static List<Item> next(ChangeFeed feed) {
        try (Changes changes = feed.poll(Duration.ZERO).orElseThrow().changes()) {
            return changes.items().map(Change::item).toList();
        }
    }

    private static void assertLapsed(Runnable work) {
        assertThatThrownBy(work::run)
                .isExactlyInstanceOf(StorageException.class)
                .hasMessageContaining("larch.jdbc.lease");
    }

    @Test
    void goingOverToAnothersCheckpointWritesNoPagesAndLeavesTheCacheWarm() {
        LarchDatabase writer = quiet(small());
        LarchDatabase reader = quiet(small().cacheSize(16 << 20));
        insert(writer, items("a", 1000));
        writer.checkpoint();
        all(reader);
        writer.write(tx -> items("a", 1000).stream()
                .filter(item -> (Long) item.get(1) % 50 == 0)
                .forEach(tx::delete));
        writer.checkpoint();
        long stored = pageBytes();

        reader.checkpoint();
        long misses = reader.statistics().cacheMisses();
        assertThat(all(reader)).hasSize(980);
        assertThat(reader.statistics().cacheMisses()).isEqualTo(misses);
        assertThat(pageBytes()).isEqualTo(stored);
    }

    @Test
    void runningInstancesFreeDeletedDataByThemselves() throws InterruptedException {
        LarchOptions options = small().historyRetention(Duration.ZERO).checkpointSize(10_000);
        LarchDatabase writer = running(options);
        LarchDatabase idle = running(options.readOnly(true));
        insert(writer, items("a", 400));
        assertThat(all(idle)).hasSize(400);
        for (int round = 0; pageBytes() > 100_000; round++) {
            String group = "b" + round;
            writer.write(tx -> {
                tx.deleteAll(Item.of());
                items(group, 25).forEach(tx::insert);
            });
            Thread.sleep(300);
        }
        assertThat(all(idle)).hasSize(25);
        assertThat(postgres.sql("SELECT min(number) FROM {}commits")).isPositive();
    }

    private record Held(Snapshot snapshot, List<Item> items, int expiries) {}

    @Test
    void randomWorkOnThreeInstancesAgreesWithAModel() {
        Random random = new Random(Long.getLong("larch.seed", 1));
        LarchOptions options = small().maxTransactionSize(16 << 10);
        List<LarchDatabase> dbs =
                new ArrayList<>(Stream.generate(() -> quiet(options)).limit(3).toList());
        List<List<Item>> states = new ArrayList<>(List.of(List.of()));
        List<Held> held = new ArrayList<>();
        int expiries = 0;
        for (int step = 0; step < Integer.getInteger("larch.steps", 150); step++) {
            int which = random.nextInt(dbs.size());
            LarchDatabase db = dbs.get(which);
            switch (random.nextInt(16)) {
                case 0, 1 -> db.checkpoint();
                case 2, 3 -> db.compact();
                case 4 -> clean(db);
                case 5, 6 -> {
                    long latest = db.history().latest();
                    long commit = random.nextLong(db.history().oldest(), latest + 1);
                    held.add(new Held(db.history().snapshotAt(commit), states.get((int) commit), expiries));
                }
                case 7, 8, 9 -> {
                    if (!held.isEmpty()) {
                        check(held.remove(random.nextInt(held.size())), expiries);
                    }
                }
                case 10 -> {
                    if (random.nextInt(4) == 0) {
                        expireAllLeases();
                        expiries++;
                        clean(db);
                        dbs.forEach(LarchDatabase::checkpoint);
                    } else if (held.isEmpty()) {
                        dbs.set(which, quiet(options)).close();
                    }
                }
                default -> states.add(change(db, states.get(states.size() - 1), random));
            }
        }
        for (LarchDatabase db : dbs) {
            assertThat(all(db)).isEqualTo(states.get(states.size() - 1));
            assertThat(db.verify()).isEmpty();
        }
    }

    private static void check(Held held, int expiries) {
        try (Snapshot snapshot = held.snapshot) {
            assertThat(snapshot.scan(Item.of()).toList()).isEqualTo(held.items);
        } catch (StorageException e) {
            assertThat(e).hasMessageContaining("larch.jdbc.lease");
            assertThat(expiries).isGreaterThan(held.expiries);
        }
    }

    private static List<Item> change(LarchDatabase db, List<Item> before, Random random) {
        TreeSet<Item> items = new TreeSet<>(before);
        Item emptied = Item.of((long) random.nextInt(24));
        items.removeIf(item -> item.startsWith(emptied));
        List<Item> added = Stream.generate(() -> Item.of((long) random.nextInt(8), bytes(random.nextLong(), 500)))
                .limit(random.nextInt(4) == 0 ? 60 : 3)
                .toList();
        items.addAll(added);
        db.write(BULK, tx -> {
            tx.deleteAll(emptied);
            added.forEach(tx::insert);
        });
        return List.copyOf(items);
    }
}
