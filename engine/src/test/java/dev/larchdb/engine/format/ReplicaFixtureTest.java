package dev.larchdb.engine.format;

import static dev.larchdb.engine.internal.replica.Replicas.copy;
import static dev.larchdb.engine.internal.replica.Replicas.delete;
import static dev.larchdb.engine.internal.replica.Replicas.files;
import static dev.larchdb.engine.internal.replica.Replicas.items;
import static dev.larchdb.engine.internal.replica.Replicas.put;
import static dev.larchdb.engine.internal.replica.Replicas.putAll;
import static dev.larchdb.engine.internal.replica.Replicas.size;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.ReleasedEngine;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.cli.Run;
import dev.larchdb.engine.error.UnsupportedFormatException;
import dev.larchdb.engine.internal.replica.InFolder;
import dev.larchdb.engine.internal.storage.Checksum;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Replicas with every kind of object, plain and encrypted, each beside the directory that wrote it. */
class ReplicaFixtureTest extends InFolder {
    private static final Path FIXTURE = Path.of("src/test/resources/format/replica-1");
    private static final String KEY = "bGFyY2ggcmVwbGljYSBmaXh0dXJlIGtleSAwMDAwMDE=";
    private static final int COMMITS = 9;

    private LarchOptions options(String name, String kind) {
        LarchOptions options = options(name)
                .maxTransactionSize(2 << 10)
                .historyRetention(Duration.ofDays(365_000))
                .replicaRetention(Duration.ofDays(365_000));
        return kind.equals("plain") ? options : options.encryptionKey(KEY);
    }

    /** The second commit is by reference. */
    private static void commit(LarchDatabase db, int number) {
        if (number == 2) {
            putAll(db, 20, number);
        } else {
            put(db, number, number);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"plain", "encrypted"})
    void everyCommitIsRestoredAndTheDirectoryGoesOn(String kind) throws IOException {
        if (Boolean.getBoolean("larch.writeFixture") && !Files.exists(FIXTURE.resolve(kind))) {
            write(kind);
        }
        copy(FIXTURE.resolve(kind).resolve("replica"), replica());
        try (LarchDatabase model = LarchDatabase.inMemory();
                LarchDatabase db = LarchDatabase.open(options("restored", kind))) {
            for (int number = 1; number <= COMMITS; number++) {
                commit(model, number);
                try (Snapshot past = db.history().snapshotAt(number)) {
                    assertThat(past.scan(Item.of())).isEqualTo(items(model));
                }
            }
            assertThat(db.history().latest()).isEqualTo(COMMITS);
            assertThat(db.verify()).isEmpty();
        }

        delete(replica());
        copy(FIXTURE.resolve(kind).resolve("replica"), replica());
        copy(FIXTURE.resolve(kind).resolve("directory"), dir.resolve("own"));
        long pages = size(files(replica(), ".pages"));
        try (LarchDatabase db = LarchDatabase.open(options("own", kind))) {
            db.purgeHistory();
        }
        assertThat(size(files(replica(), ".pages")) - pages)
                .as("the pages that were sent")
                .isLessThan(pages * 3 / 4);
    }

    @Test
    void aNewerFormatIsRefusedUntouched() throws IOException {
        copy(FIXTURE.resolve("plain/replica"), replica());
        List<Path> entries = files(replica().resolve("journal"), "");
        Path last = entries.get(entries.size() - 1);
        ByteBuffer object = ByteBuffer.wrap(Files.readAllBytes(last)).putInt(8, 2);
        int end = object.capacity() - 4;
        CRC32C name = new CRC32C();
        name.update(("journal/" + last.getFileName()).getBytes(UTF_8));
        Files.write(
                last,
                object.putInt(end, Checksum.at(0, name.getValue(), object.array(), 0, end))
                        .array());
        Map<String, Integer> before = Run.contents(dir);

        assertThatThrownBy(() -> open("restored")).isInstanceOf(UnsupportedFormatException.class);
        assertThat(Run.contents(dir)).isEqualTo(before);
    }

    /** Adds a row, and returns how many there are. */
    static final class OldService implements Function<Path, Long> {
        @Override
        public Long apply(Path directory) {
            try (LarchDatabase db = LarchDatabase.open(directory)) {
                db.write(tx -> tx.insert(Item.of("row", 99L)));
                return db.read(now -> now.count(Item.of("row")));
            }
        }
    }

    @Test
    void theReleaseGoesOnWithADirectoryThatHasAReplicaWhichThenCatchesUp() throws Exception {
        ReleasedEngine.assumeBuilt();
        copy(FIXTURE.resolve("plain/replica"), replica());
        copy(FIXTURE.resolve("plain/directory"), dir.resolve("own"));
        try (var loader = ReleasedEngine.loader()) {
            Function<Path, Long> release = ReleasedEngine.twinOf(OldService.class, loader);
            assertThat(release.apply(dir.resolve("own"))).isEqualTo(21);
        }
        open("own").close();
        assertThat(restored()).hasSize(21);
    }

    /** Leaves a joined stretch, an index, and commits and a claim after that. */
    private void write(String kind) throws IOException {
        for (List<Integer> numbers : List.of(List.of(1, 2, 3, 4, 5), List.of(6), List.of(7, 8, 9))) {
            Duration interval = numbers.size() == 3 ? Duration.ofHours(1) : Duration.ofMillis(100);
            try (LarchDatabase db = LarchDatabase.open(options("writer", kind).replicaInterval(interval))) {
                LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
                for (int number : numbers) {
                    commit(db, number);
                    LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(150));
                }
            }
        }
        Path receipt = dir.resolve("writer/larch.replica");
        Files.writeString(receipt, Files.readString(receipt).replace(url(), "file:/mnt/other-disk/shop"));
        copy(replica(), FIXTURE.resolve(kind).resolve("replica"));
        copy(dir.resolve("writer"), FIXTURE.resolve(kind).resolve("directory"));
        delete(replica());
    }
}
