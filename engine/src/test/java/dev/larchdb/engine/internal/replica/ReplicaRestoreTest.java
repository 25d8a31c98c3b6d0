package dev.larchdb.engine.internal.replica;

import static dev.larchdb.engine.internal.replica.Replicas.awaitShipped;
import static dev.larchdb.engine.internal.replica.Replicas.copy;
import static dev.larchdb.engine.internal.replica.Replicas.delete;
import static dev.larchdb.engine.internal.replica.Replicas.files;
import static dev.larchdb.engine.internal.replica.Replicas.items;
import static dev.larchdb.engine.internal.replica.Replicas.put;
import static dev.larchdb.engine.internal.replica.Replicas.putAll;
import static dev.larchdb.engine.internal.replica.Replicas.status;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.cli.Run;
import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.ReplicaUnavailableException;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A database that starts with an empty directory. */
class ReplicaRestoreTest extends InFolder {
    @Test
    void aCleanShutdownShipsEverythingAndAnEmptyDirectoryGoesOnFromThere() {
        List<Item> items;
        List<Item> earlier;
        try (LarchDatabase db = LarchDatabase.open(options("first").replicaInterval(Duration.ofHours(1)))) {
            put(db, 1, 1);
            earlier = items(db);
            putAll(db, 200, 2);
            db.checkpoint();
            put(db, 2, 3);
            items = items(db);
        }
        try (LarchDatabase db = open("second");
                Snapshot past = db.history().snapshotAt(1)) {
            assertThat(items(db)).isEqualTo(items);
            assertThat(past.scan(Item.of())).isEqualTo(earlier);
            assertThat(db.verify()).isEmpty();
            putAll(db, 100, 4);
            items = items(db);
        }
        try (LarchDatabase db = open("third")) {
            assertThat(db.history().latest()).isEqualTo(4);
            assertThat(items(db)).isEqualTo(items);
        }
    }

    @Test
    void aDatabaseThatGetsAReplicaLaterIsCopiedWithItsHistory() {
        try (LarchDatabase db = LarchDatabase.open(dir.resolve("first"))) {
            LongStream.range(0, 20).forEach(row -> put(db, row, 0));
        }
        open("first").close();

        try (LarchDatabase db = open("second")) {
            assertThat(items(db)).hasSize(20).isEqualTo(items(dir.resolve("first")));
            assertThat(db.history().oldest()).isZero();
        }
    }

    @Test
    void aNewDatabaseIsAnnouncedSinceItsUrlMayBeMistyped() {
        List<String> warnings = new CopyOnWriteArrayList<>();
        Logger logger = Logger.getLogger(LarchDatabase.class.getName());
        logger.setFilter(entry -> entry.getLevel().equals(Level.WARNING) && warnings.add(entry.getMessage()));
        try {
            try (LarchDatabase db = open("first")) {
                put(db, 1, 1);
            }
            open("second").close();
        } finally {
            logger.setFilter(null);
        }

        assertThat(warnings)
                .filteredOn(each -> each.contains("new, empty"))
                .singleElement()
                .asString()
                .contains("first");
    }

    @Test
    void anEmptyDirectoryNeverStartsWhileTheReplicaIsOutOfReach() throws IOException {
        try (LarchDatabase db = open("first")) {
            put(db, 1, 1);
        }
        unmount();

        assertThatThrownBy(() -> open("second"))
                .isInstanceOf(ReplicaUnavailableException.class)
                .hasMessageContaining(url());
        assertThat(dir.resolve("second")).doesNotExist();
    }

    @Test
    void aDirectoryThatHasWrittenToTheReplicaStartsWithoutItAndCatchesUp() throws IOException {
        open("first").close();
        unmount();
        try (LarchDatabase db = open("first")) {
            put(db, 1, 1);
            assertThat(status(db).commit()).isEmpty();
            assertThat(status(db).lag()).isPositive();
            assertThat(status(db).failure()).containsInstanceOf(ReplicaUnavailableException.class);

            mount();
            awaitShipped(db);
            assertThat(restored()).isEqualTo(items(db));
        }
    }

    @Test
    void aDirectoryThatIsNewToTheReplicaNeedsItToStart() throws IOException {
        LarchDatabase.open(dir.resolve("first")).close();
        unmount();

        assertThatThrownBy(() -> open("first")).isInstanceOf(ReplicaUnavailableException.class);
        LarchDatabase.open(dir.resolve("first")).close();
    }

    @Test
    void aFirstCopyThatWasCutShortIsNoEmptyReplica() throws IOException {
        try (LarchDatabase db = LarchDatabase.open(dir.resolve("first"))) {
            put(db, 1, 1);
        }
        open("first").close();
        for (Path entry : files(replica().resolve("journal"), "")) {
            if (!entry.endsWith("0000000000000001")) {
                Files.delete(entry);
            }
        }

        assertThatThrownBy(() -> open("second")).hasMessageContaining("was never finished");
        open("first").close();
        assertThat(restored()).hasSize(1);
    }

    @Test
    void noObjectCanBeLostOrChangedUnnoticed() throws IOException {
        try (LarchDatabase db = open("first")) {
            putAll(db, 200, 1);
            awaitShipped(db);
            put(db, 1, 2);
            awaitShipped(db);
            put(db, 1, 3);
        }
        List<Item> items = items(dir.resolve("first"));
        Path whole = copy(replica(), dir.resolve("whole"));
        List<Path> objects = files(replica(), "");
        int refused = 0;
        for (Path object : objects) {
            for (boolean remove : List.of(false, true)) {
                delete(replica());
                copy(whole, replica());
                byte[] bytes = Files.readAllBytes(object);
                bytes[bytes.length / 2] ^= 1;
                Files.write(object, bytes);
                // Nothing tells a journal whose last entry is gone from one that never had it.
                if (remove && !object.equals(objects.get(objects.size() - 1))) {
                    Files.delete(object);
                }
                try (LarchDatabase db = open("second")) {
                    assertThat(items(db)).as("without %s", object).isEqualTo(items);
                    assertThat(db.verify()).isEmpty();
                } catch (DamagedDatabaseException e) {
                    assertThat(e).hasMessageContaining(url());
                    assertThat(dir.resolve("second/larch.manifest")).doesNotExist();
                    refused++;
                }
                if (Files.exists(dir.resolve("second"))) {
                    delete(dir.resolve("second"));
                }
            }
        }
        assertThat(refused).isGreaterThanOrEqualTo(8);

        delete(replica().resolve("journal"));
        assertThatThrownBy(() -> open("second")).isInstanceOf(DamagedDatabaseException.class);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRestoreThatWasKilledBeginsAgain(boolean whileMovingTheFiles) throws IOException {
        try (LarchDatabase db = open("first")) {
            putAll(db, 200, 1);
        }
        Path partial = copy(dir.resolve("first"), dir.resolve("second/.larch-restoring"));
        for (Path file : files(partial, ".pages")) {
            Files.move(file, dir.resolve(whileMovingTheFiles ? "second/00000077.pages" : "lost"));
        }

        try (LarchDatabase db = open("second")) {
            assertThat(items(db)).isEqualTo(items(dir.resolve("first")));
        }
        assertThat(partial).doesNotExist();
    }

    @Test
    void aDirectoryWithOtherFilesOrADamagedDatabaseIsNotOverwritten() throws IOException {
        try (LarchDatabase db = open("first")) {
            put(db, 1, 1);
        }
        Files.delete(dir.resolve("first/larch.manifest"));
        Files.writeString(Files.createDirectory(dir.resolve("other")).resolve("notes.txt"), "mine");
        Map<String, Integer> before = Run.contents(dir);

        assertThatThrownBy(() -> open("first")).isInstanceOf(DamagedDatabaseException.class);
        assertThatThrownBy(() -> open("other")).hasMessageContaining("notes.txt");
        assertThat(Run.contents(dir)).isEqualTo(before);
    }

    @Test
    void aSoundDirectoryBesideADamagedJournalIsToldToGetANewReplicaAndNotToRestoreABackup() throws IOException {
        try (LarchDatabase db = open("first")) {
            put(db, 1, 1);
        }
        List<Path> entries = files(replica().resolve("journal"), "");
        Files.write(entries.get(entries.size() - 1), new byte[30]);

        try (LarchDatabase db = open("first")) {
            assertThat(Replicas.status(db).failure().orElseThrow())
                    .hasMessageContainingAll(url(), "new replica")
                    .hasMessageNotContaining("backup");
            delete(replica().resolve("journal"));
            delete(replica().resolve("data"));
            awaitShipped(db);
        }
        assertThat(restored()).isEqualTo(items(dir.resolve("first")));
    }

    @Test
    void historyThatWasPurgedDoesNotComeBack() {
        try (LarchDatabase db = open("first")) {
            put(db, 1, 1);
            put(db, 1, 2);
            awaitShipped(db);
            db.purgeHistory();
        }
        try (LarchDatabase db = open("second")) {
            assertThat(db.history().oldest()).isEqualTo(2);
        }
    }

    @Test
    void aReadOnlyOpeningLeavesTheReplicaAlone() throws IOException {
        open("first").close();
        Map<String, Integer> before = Run.contents(dir);

        try (LarchDatabase db = LarchDatabase.open(options("first").readOnly(true))) {
            assertThat(db.statistics().replica()).isEmpty();
        }
        assertThat(Run.contents(dir)).isEqualTo(before);
    }

    @Test
    void aReplicaThatCannotWorkIsRefused() {
        assertThatThrownBy(() -> LarchOptions.inMemory().replica(url())).hasMessageContaining("in a directory");
        assertThatThrownBy(() -> LarchDatabase.open(options("first").replica("file:" + dir.resolve("first/copy"))))
                .hasMessageContaining("own directory");
        try (LarchDatabase plain = LarchDatabase.open(dir.resolve("second"))) {
            assertThat(plain.statistics().replica()).isEmpty();
            assertThatThrownBy(() -> open("second")).hasMessageContaining("without that replica");
        }
    }
}
