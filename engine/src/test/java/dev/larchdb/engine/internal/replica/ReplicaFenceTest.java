package dev.larchdb.engine.internal.replica;

import static dev.larchdb.engine.internal.replica.Replicas.await;
import static dev.larchdb.engine.internal.replica.Replicas.awaitShipped;
import static dev.larchdb.engine.internal.replica.Replicas.copy;
import static dev.larchdb.engine.internal.replica.Replicas.files;
import static dev.larchdb.engine.internal.replica.Replicas.items;
import static dev.larchdb.engine.internal.replica.Replicas.put;
import static dev.larchdb.engine.internal.replica.Replicas.putAll;
import static dev.larchdb.engine.internal.replica.Replicas.status;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Threads;
import dev.larchdb.engine.cli.Commands;
import dev.larchdb.engine.cli.Run;
import dev.larchdb.engine.error.ReplicaConflictException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Two databases, and one replica. */
class ReplicaFenceTest extends InFolder {
    private static void assertOusted(LarchDatabase db) {
        await(() -> db.statistics().trouble().isPresent());
        assertThatThrownBy(() -> put(db, 99, 99))
                .isInstanceOf(ReplicaConflictException.class)
                .hasMessageContaining("taken over");
    }

    private void assertRefused(LarchOptions options, String reason) throws IOException {
        Map<String, Integer> before = Run.contents(replica());
        assertThatThrownBy(() -> LarchDatabase.open(options))
                .isInstanceOf(ReplicaConflictException.class)
                .hasMessageContaining(reason)
                .hasMessageContaining("move the directory aside");
        assertThat(Run.contents(replica())).isEqualTo(before);
    }

    @Test
    void theLaterServiceTakesOverAndTheEarlierStopsWriting() throws IOException {
        try (LarchDatabase first = open("first")) {
            put(first, 1, 1);
            awaitShipped(first);
            try (LarchDatabase second = open("second")) {
                put(first, 2, 1);
                assertOusted(first);
                assertThat(items(first)).hasSize(2);
                put(second, 3, 1);
            }
        }
        assertThat(restored()).isEqualTo(items(dir.resolve("second")));
        assertRefused(options("first"), "its commit 2 is not the one");
    }

    @Test
    void aServiceThatSleptUntilItsSlotsHadExpiredIsStillStopped() {
        try (LarchDatabase first = open("first")) {
            put(first, 1, 1);
            awaitShipped(first);
            try (LarchDatabase second = LarchDatabase.open(
                    options("second").replicaRetention(Duration.ZERO).historyRetention(Duration.ZERO))) {
                List<Path> old = files(replica(), ".base");
                await(() -> {
                    put(second, 2, second.history().latest() + 1);
                    second.checkpoint();
                    return old.stream().noneMatch(Files::exists);
                });
                putAll(first, 100, 2);
                assertOusted(first);
            }
        }
        assertThat(restored()).isEqualTo(items(dir.resolve("second")));
    }

    @Test
    void servicesThatStartAndWriteAtOnceLeaveTheHistoryOfOneOfThem() throws Exception {
        List<LarchDatabase> all = new CopyOnWriteArrayList<>();
        Threads.PLATFORM.run(4, service -> {
            LarchDatabase db = open("service" + service);
            all.add(db);
            try {
                for (int step = 0; step < 30; step++) {
                    put(db, step, service);
                    LockSupport.parkNanos(1_000_000);
                }
            } catch (ReplicaConflictException e) {
                // It has lost.
            }
        });
        all.forEach(db -> await(
                () -> db.statistics().trouble().isPresent() || status(db).lag().isZero()));

        // One that had shipped all before the next came cannot know of it yet.
        LarchDatabase last = all.stream()
                .filter(db -> db.statistics().trouble().isEmpty())
                .max(Comparator.comparingLong(db -> db.history().latest()))
                .orElseThrow();
        assertThat(restored()).isEqualTo(items(last));
        all.forEach(LarchDatabase::close);
        assertThat(Commands.larch("verify", url())).contains("is sound");
    }

    @Test
    void aStaleDirectoryIsRefused() throws IOException {
        try (LarchDatabase db = open("first")) {
            put(db, 1, 1);
        }
        copy(dir.resolve("first"), dir.resolve("stale"));
        try (LarchDatabase db = open("first")) {
            put(db, 2, 1);
        }
        assertRefused(options("stale"), "it has commit 2, and the directory ends with 1");
    }

    @Test
    void aStaleDirectoryThatStartedInAnOutageIsStoppedAfterIt() throws IOException {
        open("stale").close();
        try (LarchDatabase db = open("second")) {
            put(db, 1, 1);
        }
        unmount();
        try (LarchDatabase stale = open("stale")) {
            put(stale, 2, 1);
            put(stale, 3, 1);
            mount();
            await(() -> stale.statistics().trouble().isPresent());
            assertThatThrownBy(() -> put(stale, 4, 1)).isInstanceOf(ReplicaConflictException.class);
        }
        assertThat(restored()).isEqualTo(items(dir.resolve("second")));
    }

    @Test
    void aLogThatIsPrunedPastTheReplicaContinuesItOnlyFromTheDirectoryThatWroteItLast() throws IOException {
        try (LarchDatabase db = open("first")) {
            put(db, 1, 1);
        }
        open("second").close();
        for (String name : List.of("first", "second")) {
            try (LarchDatabase db = LarchDatabase.open(dir.resolve(name))) {
                put(db, 2, name.length());
                put(db, 3, 1);
                db.purgeHistory();
            }
        }
        assertRefused(options("first"), "another directory has written it last");
        open("second").close();
        assertThat(restored()).isEqualTo(items(dir.resolve("second")));
    }

    @Test
    void aSnapshotOfTheDiskThatWentItsOwnWayIsRefusedThoughItsLogIsPruned() throws IOException {
        try (LarchDatabase db = open("first")) {
            put(db, 1, 1);
            Replicas.awaitShipped(db);
            Files.createDirectory(dir.resolve("snapshot"));
            Files.copy(dir.resolve("first/larch.replica"), dir.resolve("receipt"));
            db.backup(dir.resolve("snapshot"));
            Files.move(dir.resolve("receipt"), dir.resolve("snapshot/larch.replica"));
            put(db, 2, 1);
        }
        try (LarchDatabase db = LarchDatabase.open(dir.resolve("snapshot"))) {
            put(db, 2, 2);
            put(db, 3, 2);
            db.purgeHistory();
        }

        assertRefused(options("snapshot"), "another directory has written it last");
        assertThat(restored()).isEqualTo(items(dir.resolve("first")));
    }

    @Test
    void aBackupThatHasEveryCommitContinuesTheReplicaThoughItsPagesHaveOtherContents() throws IOException {
        try (LarchDatabase db = open("first")) {
            LongStream.range(0, 40).forEach(row -> put(db, row, 1));
            db.backup(dir.resolve("backup"));
            db.purgeHistory();
        }
        // Its first pages get the ids of the ones that the purge has just sent.
        try (LarchDatabase db = LarchDatabase.open(dir.resolve("backup"))) {
            LongStream.range(0, 80).forEach(row -> put(db, row, 2));
        }
        try (LarchDatabase db = open("backup")) {
            db.purgeHistory();
        }
        assertThat(restored()).isEqualTo(items(dir.resolve("backup")));
    }
}
