package dev.larchdb.engine.structure;

import static dev.larchdb.engine.structure.ModelContract.conflict;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.internal.space.Keys;
import dev.larchdb.engine.item.ItemSpace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordTableTest {
    private final LarchDatabase db = LarchDatabase.inMemory();

    @AfterEach
    void closeDatabase() {
        db.close();
    }

    @Test
    void anIdIsReusedOnlyOnRequestAndAfterItsReferencesAreCleared() {
        db.write(tx -> {
            RecordTable categories = RecordTable.of(tx, "categories");
            RecordTable payments = RecordTable.of(tx, "payments");
            payments.addReference("category", "categories");
            long music = categories.insert(Map.of("name", "Music"));
            long payment = payments.insert(Map.of("category", music, "cents", 999));
            assertThat(payments.find("category", music)).isEqualTo(payments.select(-1));

            categories.delete(music);
            assertThat(categories.insert(Map.of("name", "Books"))).isNotEqualTo(music);
            categories.reclaimIds();
            assertThat(payments.fetch(payment).orElseThrow().get("category")).isNull();
            assertThat(categories.insert(Map.of("name", "Films"))).isEqualTo(music);
        });
    }

    @Test
    void reclaimingAlsoClearsTheReferencesOfDeletedRecords() {
        db.write(tx -> {
            payments(tx).addReference("category", "categories");
            long category = categories(tx).insert(Map.of());
            long payment = payments(tx).insert(Map.of("category", category));
            payments(tx).delete(payment);
            categories(tx).delete(category);
            categories(tx).reclaimIds();

            assertThat(payments(tx).undelete(payment)).isTrue();
            assertThat(payments(tx).fetch(payment).orElseThrow().values()).isEmpty();
            assertThat(categories(tx).undelete(category)).isFalse();
        });
    }

    @Test
    void aReferenceMustNameARecord() {
        db.write(tx -> {
            long payment = payments(tx).insert(Map.of("category", 7));
            assertThatThrownBy(() -> payments(tx).addReference("category", "categories"))
                    .hasMessageContaining("\"categories\", which has no record 7");
            assertThat(payments(tx).indexedColumns()).isEmpty();

            payments(tx).scrub(payment);
            payments(tx).addReference("category", "categories");
            assertThatThrownBy(() -> payments(tx).insert(Map.of("category", "Music")))
                    .hasMessageContaining("no record Music");
            assertThat(payments(tx).size()).isZero();
        });
    }

    @Test
    void aNewReferenceAndTheReclaimingOfItsTargetNeverBothCommit() {
        db.write(tx -> payments(tx).addReference("category", "categories"));
        for (boolean referenceFirst : List.of(true, false)) {
            long category = db.writeAndGet(tx -> categories(tx).insert(Map.of()));
            Consumer<Transaction> refer = tx -> payments(tx).insert(Map.of("category", category));
            Consumer<Transaction> reclaim = tx -> {
                categories(tx).delete(category);
                categories(tx).reclaimIds();
            };

            assertThat(referenceFirst ? conflict(db, refer, reclaim) : conflict(db, reclaim, refer))
                    .isTrue();
        }
    }

    @Test
    void insertsCommitSideBySide() {
        db.write(tx -> payments(tx).addIndex("note"));
        Consumer<Transaction> insert = tx -> payments(tx).insert(Map.of("note", "same"));
        ModelContract.commitSideBySide(db, insert, insert);

        List<TableRecord> found = db.read(snapshot -> payments(snapshot).find("note", "same"));
        assertThat(found).extracting(TableRecord::id).containsExactly(1L, 2L);
    }

    @Test
    void slicesAndIndexesReadOnlyWhatTheyReturn() {
        fill(db);
        try (Snapshot snapshot = db.snapshot()) {
            RecordTable payments = payments(snapshot);

            assertThat(payments.column("cents", Long.class, -3_002, -3_000)).containsExactly(1_998L, 1_999L);
            assertThat(payments.select(4_000, 4_002)).hasSize(2);
            assertThat(payments.find("note", "payment 1234")).hasSize(1);
            assertThat(Keys.of(snapshot).keysRead()).isLessThan(30);
            assertThatThrownBy(() -> payments.column("note", Long.class)).hasMessageContaining("is a java.lang.String");
        }
    }

    @Test
    void aPreloadedSliceIsReadFromTheCacheUntilItIsUnloaded(@TempDir Path directory) {
        try (LarchDatabase file = LarchDatabase.open(directory)) {
            fill(file);
        }
        try (LarchDatabase file = LarchDatabase.open(directory);
                Snapshot snapshot = file.snapshot()) {
            RecordTable payments = payments(snapshot);
            payments.preload(-3_000, Long.MAX_VALUE).join();
            long misses = file.statistics().cacheMisses();
            long loaded = file.statistics().cacheBytes();

            assertThat(payments.select(-3_000)).hasSize(3_000);
            assertThat(file.statistics().cacheMisses()).isEqualTo(misses);

            payments.unload(-3_000, Long.MAX_VALUE);
            assertThat(file.statistics().cacheBytes()).isLessThan(loaded / 2);
            assertThat(payments.select(-3_000)).hasSize(3_000);
            assertThat(file.statistics().cacheMisses()).isGreaterThan(misses + 10);
        }
    }

    @Test
    void scrubbedBytesLeaveTheDiskWithHistoryAndCompaction(@TempDir Path directory) throws IOException {
        String secret = "Qz7#kW2@pX9!mB4$";
        try (LarchDatabase file = LarchDatabase.open(directory)) {
            fill(file);
            // So many fill several leaves of the index, and those on either side stay.
            List<Long> ids =
                    file.writeAndGet(tx -> Stream.generate(() -> payments(tx).insert(Map.of("note", secret)))
                            .limit(3_000)
                            .toList());
            file.write(tx -> IntStream.range(0, 3_000).forEach(i -> payments(tx).insert(Map.of("note", "A" + i))));
            file.checkpoint();
            file.write(tx -> ids.forEach(payments(tx)::scrub));
            assertThat(anyFileHas(directory, secret)).isTrue();

            file.purgeHistory();
            file.compact();
            assertThat(anyFileHas(directory, secret)).isFalse();
        }
    }

    private static boolean anyFileHas(Path directory, String text) throws IOException {
        try (Stream<Path> files = Files.walk(directory)) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                if (Files.readString(file, ISO_8859_1).contains(text)) {
                    return true;
                }
            }
        }
        return false;
    }

    private static void fill(LarchDatabase database) {
        database.write(tx -> {
            payments(tx).addIndex("note");
            for (int i = 0; i < 5_000; i++) {
                payments(tx).insert(Map.of("cents", i, "note", "payment " + i));
            }
        });
    }

    private static RecordTable payments(ItemSpace space) {
        return RecordTable.of(space, "payments");
    }

    private static RecordTable categories(ItemSpace space) {
        return RecordTable.of(space, "categories");
    }
}
