package dev.larchdb.engine.format;

import static dev.larchdb.engine.format.Fixtures.options;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Change;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.LongStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Opens a committed database of format 1 with what only size brings: a tree of three levels, marks of offsets in the
 * log, and a second log file. It is as a crash left it, with a tail in both log files, and is zipped to save room.
 */
class GrownFixtureTest {
    private static final Path FIXTURE = Fixtures.FORMAT_1.resolve("grown.zip");
    private static final int COMMITS = 20;
    private static final int PER_COMMIT = 10;
    private static final List<Item> ITEMS = LongStream.range(0, COMMITS * PER_COMMIT)
            .mapToObj(i -> Item.of(i, "x".repeat(2000)))
            .toList();

    @TempDir
    Path directory;

    @BeforeEach
    void unzip() throws IOException {
        try (ZipInputStream zip = new ZipInputStream(Files.newInputStream(FIXTURE))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                Files.copy(zip, directory.resolve(entry.getName()));
            }
        }
    }

    @Test
    void theFixtureHasThreeLevelsAndTwoLogFilesOfWhichOneHasMarks() throws IOException {
        List<Path> logs = Fixtures.dataFiles(directory).stream()
                .filter(file -> file.toString().endsWith(".commits"))
                .toList();
        assertThat(logs).hasSize(2);
        assertThat(Files.size(logs.get(0))).isGreaterThan(300_000);
        try (Storage storage = FileStorage.open(directory, true)) {
            assertThat(Checkpoint.decode(storage.checkpoint()).latest().tree().height())
                    .as("levels above the leaves")
                    .isEqualTo(2);
        }
    }

    @Test
    void everyItemAndCommitIsFoundAndWritingGoesOn() {
        try (LarchDatabase db = LarchDatabase.open(options(directory))) {
            assertThat(db.verify()).isEmpty();
            for (int commit = COMMITS; commit > 0; commit--) {
                assertThat(db.history().commit(commit).changes().items().map(Change::item))
                        .containsExactlyElementsOf(addedBy(commit));
                try (Snapshot past = db.history().snapshotAt(commit)) {
                    assertThat(past.count(Item.of())).isEqualTo((long) commit * PER_COMMIT);
                }
            }
            try (Snapshot snapshot = db.snapshot()) {
                assertThat(snapshot.scan(Item.of())).containsExactlyElementsOf(ITEMS);
                assertThat(ITEMS).allMatch(snapshot::contains);
            }
            db.write(tx -> ITEMS.subList(1, ITEMS.size() - 1).forEach(tx::delete));
            db.compact();
        }
        try (LarchDatabase db = LarchDatabase.open(options(directory));
                Snapshot snapshot = db.snapshot()) {
            assertThat(snapshot.scan(Item.of())).containsExactly(ITEMS.get(0), ITEMS.get(ITEMS.size() - 1));
            assertThat(db.verify()).isEmpty();
        }
    }

    private static List<Item> addedBy(int commit) {
        return ITEMS.subList((commit - 1) * PER_COMMIT, commit * PER_COMMIT);
    }
}
