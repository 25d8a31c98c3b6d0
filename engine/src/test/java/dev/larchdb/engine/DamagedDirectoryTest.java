package dev.larchdb.engine;

import static dev.larchdb.engine.internal.storage.StorageContract.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Damage to the real files of a closed database. */
class DamagedDirectoryTest {
    private static final int COMMITS = 12;

    @TempDir
    Path dir;

    private final List<List<Item>> states = new ArrayList<>();
    private List<Path> files;

    @BeforeEach
    void makeADatabase() throws IOException {
        try (LarchDatabase db = LarchDatabase.open(dir)) {
            for (long i = 0; i < COMMITS; i++) {
                long key = i;
                states.add(db.writeAndGet(tx -> {
                    tx.deleteAll(Item.of(key - 8));
                    tx.insert(Item.of(key, bytes(key, 1000)));
                    return tx.scan(Item.of()).toList();
                }));
                if (i % 5 == 1) {
                    db.compact();
                }
            }
        }
        try (Stream<Path> listed = Files.list(dir)) {
            files = listed.filter(file -> !file.endsWith("larch.lock")).toList();
        }
        assertThat(files).hasSizeGreaterThanOrEqualTo(3);
    }

    /** Reads the present and all of the past, and fails on wrong data, or if nothing names the file and an offset. */
    private void assertReported(Path file) {
        List<String> reports = new ArrayList<>();
        try (LarchDatabase db = LarchDatabase.open(dir)) {
            assertThat(db.history().latest()).isEqualTo(COMMITS);
            reports.addAll(db.verify());
            for (int commit = COMMITS; commit > 0; commit--) {
                try (Snapshot snapshot = db.history().snapshotAt(commit)) {
                    assertThat(snapshot.scan(Item.of())).containsExactlyElementsOf(states.get(commit - 1));
                }
            }
        } catch (DamagedDatabaseException e) {
            assertThat(e).hasMessageContaining(file.getFileName() + ", offset ");
            return;
        }
        assertThat(reports).anyMatch(report -> report.contains(file.getFileName() + ", offset "));
    }

    private void assertReported(Path file, byte[] damaged) throws IOException {
        byte[] sound = Files.readAllBytes(file);
        Files.write(file, damaged);
        assertReported(file);
        assertThat(file).hasBinaryContent(damaged);
        Files.write(file, sound);
    }

    @Test
    void aFlippedByteGivesRightDataOrAnErrorWithFileAndOffset() throws IOException {
        Random random = new Random(1);
        for (Path file : files) {
            for (int i = 0; i < 25; i++) {
                byte[] bytes = Files.readAllBytes(file);
                bytes[i == 0 ? bytes.length - 1 : random.nextInt(bytes.length)] ^= (byte) 0xFF;
                assertReported(file, bytes);
            }
        }
    }

    @Test
    void aTruncatedOrRemovedFileIsNeverASilentReturnToAnOlderState() throws IOException {
        for (Path file : files) {
            byte[] bytes = Files.readAllBytes(file);
            for (int length : new int[] {0, 24, bytes.length / 2, bytes.length - 1}) {
                assertReported(file, Arrays.copyOf(bytes, length));
            }
            Files.delete(file);
            assertReported(file);
            Files.write(file, bytes);
        }
    }
}
