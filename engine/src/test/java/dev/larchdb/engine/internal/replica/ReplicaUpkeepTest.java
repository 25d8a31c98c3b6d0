package dev.larchdb.engine.internal.replica;

import static dev.larchdb.engine.internal.replica.Replicas.await;
import static dev.larchdb.engine.internal.replica.Replicas.awaitShipped;
import static dev.larchdb.engine.internal.replica.Replicas.delete;
import static dev.larchdb.engine.internal.replica.Replicas.files;
import static dev.larchdb.engine.internal.replica.Replicas.items;
import static dev.larchdb.engine.internal.replica.Replicas.put;
import static dev.larchdb.engine.internal.replica.Replicas.putAll;
import static dev.larchdb.engine.internal.replica.Replicas.size;
import static dev.larchdb.engine.internal.replica.Replicas.status;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.AlteredStorage;
import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.cli.Commands;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** What a replica is sent, what it keeps, and how it gets over outages and losses. */
class ReplicaUpkeepTest extends InFolder {
    @Test
    void pagesAreSentOnceAlsoAcrossRestartsAndRestores() {
        try (LarchDatabase db = open("first")) {
            putAll(db, 5000, 1);
        }
        long whole = size(files(replica(), ".pages"));
        for (String name : List.of("first", "second")) {
            try (LarchDatabase db = open(name)) {
                putAll(db, 100, name.length());
                db.compact();
                putAll(db, 100, 0);
            }
        }
        assertThat(size(files(replica(), ".pages")) - whole).isPositive().isLessThan(whole / 5);
        assertThat(restored()).isEqualTo(items(dir.resolve("second")));
    }

    @Test
    void theSmallObjectsOfEachIntervalAreJoined() {
        try (LarchDatabase db = LarchDatabase.open(
                options("first").replicaInterval(Duration.ofMillis(1)).durability(Durability.ASYNC))) {
            for (int step = 0; step < 300; step++) {
                put(db, step % 7, step);
                awaitShipped(db);
            }
            await(() -> files(replica(), "").size() < 100);
        }
        try (LarchDatabase db = open("second")) {
            assertThat(db.history().commits(1, 300)).hasSize(300);
            assertThat(items(db)).isEqualTo(items(dir.resolve("first")));
        }
    }

    @Test
    void retentionDeletesOldObjectsEvenThoseWithAFewPagesInUse() {
        try (LarchDatabase db = LarchDatabase.open(
                options("first").replicaRetention(Duration.ofMillis(50)).historyRetention(Duration.ZERO))) {
            putAll(db, 2000, 1);
            awaitShipped(db);
            List<Path> old = files(replica().resolve("data"), "");
            putAll(db, 1900, 2);
            await(() -> {
                put(db, 0, db.history().latest() + 1);
                db.checkpoint();
                return old.stream().noneMatch(Files::exists);
            });
        }
        assertThat(restored()).isEqualTo(items(dir.resolve("first")));
        assertThat(Commands.larch("verify", url())).contains("is sound").doesNotContain("commits 0 to");
    }

    @Test
    void aRestoreKeepsAsMuchHistoryAsTheReplicaStillHas() {
        try (LarchDatabase db = LarchDatabase.open(options("first").replicaRetention(Duration.ofMillis(200)))) {
            putAll(db, 100, 1);
            awaitShipped(db);
            List<Path> old = files(replica(), ".commits");
            await(() -> {
                put(db, 0, db.history().latest() + 1);
                db.checkpoint();
                return old.stream().noneMatch(Files::exists);
            });
        }
        try (LarchDatabase db = open("second");
                Snapshot oldest = db.history().snapshotAt(db.history().oldest())) {
            assertThat(db.history().oldest()).isPositive();
            assertThat(oldest.count(Item.of())).isEqualTo(100);
            assertThat(db.verify()).isEmpty();
        }
    }

    @Test
    void withHistoryOffTheLogWaitsForAReplicaThatIsDown() throws IOException {
        try (LarchDatabase db = LarchDatabase.open(options("first").historyRetention(Duration.ZERO))) {
            put(db, 0, 0);
            awaitShipped(db);
            unmount();
            put(db, 1, 1);
            List<Item> second = items(db);
            putAll(db, 100, 2);
            List<Item> third = items(db);
            putAll(db, 100, 3);
            db.compact();
            await(() -> status(db).failure().isPresent());
            assertThat(status(db).commit()).hasValue(1);
            assertThat(db.statistics().trouble()).isEmpty();

            mount();
            awaitShipped(db);
            db.checkpoint();
            assertThat(status(db).lag()).isZero();
            assertThat(db.history().oldest()).isEqualTo(4);
            assertThat(restored("--at", 2)).isEqualTo(second);
            assertThat(restored("--at", 3)).isEqualTo(third);
        }
    }

    @Test
    void anOutageThatOutlastsTheLogLeavesAGapAndNoFullDisk() throws IOException {
        LarchOptions options = options("first").historyMaxSize(0).checkpointSize(2000);
        try (LarchDatabase db = LarchDatabase.open(options)) {
            put(db, 0, 0);
            awaitShipped(db);
            unmount();
            putAll(db, 100, 1);
            LongStream.range(0, 50).forEach(row -> put(db, row, 2));
            db.compact();
            assertThat(db.history().oldest()).isGreaterThan(40);

            mount();
            awaitShipped(db);
            assertThat(restored()).isEqualTo(items(db));
            assertThat(restored("--at", 1)).hasSize(1);
            assertThat(Commands.larch("verify", url())).containsPattern("commits 0 to 1, \\d\\d to 52");
        }
    }

    @Test
    void objectsThatSomethingElseHasDeletedAreSentAgain() throws IOException {
        try (LarchDatabase db = open("first")) {
            putAll(db, 200, 1);
        }
        for (Path object : files(replica(), ".pages")) {
            Files.delete(object);
        }
        try (LarchDatabase db = open("first")) {
            put(db, 1, 2);
            await(() -> !files(replica(), ".pages").isEmpty());
        }
        assertThat(restored()).isEqualTo(items(dir.resolve("first")));
    }

    @Test
    void anAsyncCommitIsSyncedBeforeItIsShipped() {
        Path directory = dir.resolve("first");
        LarchOptions options = options("first").durability(Durability.ASYNC).flushInterval(Duration.ofHours(1));
        AtomicBoolean syncs = new AtomicBoolean(true);
        Supplier<Storage> storage = () -> {
            Storage real = FileStorage.open(directory, false);
            return AlteredStorage.of(real, "syncLog", unused -> {
                if (!syncs.get()) {
                    throw new StorageException("The disk does not sync.");
                }
                real.syncLog();
                return null;
            });
        };
        try (LarchDatabase db = TestDatabases.openReplicated(options, storage)) {
            put(db, 1, 1);
            awaitShipped(db);
            syncs.set(false);
            put(db, 2, 1);
            await(() -> status(db).failure().isPresent() || status(db).lag().isZero());
            assertThat(restored()).hasSize(1);

            syncs.set(true);
            awaitShipped(db);
        }
    }

    @Test
    void everyCommitOfARandomLifeCanBeRestored() throws IOException {
        for (int seed = 0; seed < Integer.getInteger("larch.lives", 2); seed++) {
            Random random = new Random(seed);
            Duration history = seed % 2 == 0 ? Duration.ZERO : Duration.ofDays(1);
            LarchOptions options = options("life").historyRetention(history).checkpointSize(5000);
            List<List<Item>> states = new ArrayList<>(List.of(List.of()));
            for (int opening = 0; opening < 3; opening++) {
                try (LarchDatabase db = LarchDatabase.open(options)) {
                    assertThat(items(db)).as("seed %d", seed).isEqualTo(states.get(states.size() - 1));
                    live(db, random, states);
                }
                if (random.nextBoolean()) {
                    delete(dir.resolve("life"));
                }
            }
            assertThat(Commands.larch("verify", url())).contains("commits 0 to " + (states.size() - 1) + ".");
            for (int commit : random.ints(5, 0, states.size()).toArray()) {
                assertThat(restored("--at", commit))
                        .as("seed %d, commit %d", seed, commit)
                        .isEqualTo(states.get(commit));
            }
            delete(dir);
            Files.createDirectories(dir.resolve("disk"));
        }
    }

    private void live(LarchDatabase db, Random random, List<List<Item>> states) throws IOException {
        boolean mounted = true;
        for (int step = 0; step < 30; step++) {
            switch (random.nextInt(12)) {
                case 0 -> putAll(db, 60 + random.nextInt(200), states.size());
                case 1 -> db.compact();
                case 2 -> LockSupport.parkNanos(15_000_000);
                case 3 -> {
                    if (mounted) {
                        unmount();
                    } else {
                        mount();
                    }
                    mounted = !mounted;
                }
                default -> put(db, random.nextInt(300), states.size());
            }
            if (db.history().latest() == states.size()) {
                states.add(items(db));
            }
        }
        if (!mounted) {
            mount();
        }
    }
}
