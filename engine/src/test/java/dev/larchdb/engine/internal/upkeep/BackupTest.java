package dev.larchdb.engine.internal.upkeep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.RandomItems;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Threads;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.item.Item;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class BackupTest {
    @TempDir
    Path root;

    @Test
    void backupsTakenUnderWritesAndCompactionRestoreToExactlyOneCommit() throws Exception {
        LarchOptions options = LarchOptions.at(root.resolve("live"))
                .durability(Durability.ASYNC)
                .cacheSize(128 << 10)
                .checkpointSize(64 << 10)
                .historyRetention(Duration.ZERO);
        Map<Path, Long> backups = new ConcurrentHashMap<>();
        AtomicBoolean done = new AtomicBoolean();
        try (LarchDatabase db = LarchDatabase.open(options)) {
            LongStream.rangeClosed(1, 500).forEach(commit -> db.write(tx -> step(tx, commit)));
            Threads.PLATFORM.run(3, thread -> {
                if (thread == 0) {
                    LongStream.iterate(501, n -> !done.get(), n -> n + 1).forEach(n -> db.write(tx -> step(tx, n)));
                } else if (thread == 1) {
                    while (!done.get()) {
                        db.compact();
                    }
                } else {
                    try {
                        takeBackups(db, backups);
                    } finally {
                        done.set(true);
                    }
                }
            });
        }
        assertThat(backups).hasSize(8);
        backups.forEach((directory, commit) -> {
            try (LarchDatabase copy = LarchDatabase.open(directory)) {
                assertThat(copy.history().latest()).isEqualTo(commit);
                assertThat(copy.<List<Item>>read(s -> s.scan(Item.of()).toList()))
                        .containsExactlyInAnyOrderElementsOf(LongStream.rangeClosed(commit - 499, commit)
                                .mapToObj(BackupTest::item)
                                .toList());
                assertThat(copy.verify()).isEmpty();
            }
        });
    }

    @Test
    void aBackupHasTheHistoryBulkCommitsIncluded() throws IOException {
        Path zip = root.resolve("backup.zip");
        Path directory = root.resolve("restored");
        try (LarchDatabase db = LarchDatabase.open(LarchOptions.inMemory().maxTransactionSize(10_000))) {
            db.write(
                    TransactionOptions.defaults().bulk(true),
                    tx -> LongStream.range(0, 300).forEach(n -> tx.insert(item(n))));
            db.checkpoint();
            db.write(tx -> tx.deleteAll(Item.of()));

            try (OutputStream out = Files.newOutputStream(zip)) {
                db.backup(out);
            }
            try (InputStream in = Files.newInputStream(zip)) {
                LarchDatabase.restore(in, directory);
            }
        }
        try (LarchDatabase copy = LarchDatabase.open(directory);
                Snapshot past = copy.history().snapshotAt(1)) {
            assertThat(copy.statistics().keys()).isZero();
            assertThat(past.scan(Item.of())).hasSize(300);
        }
    }

    @Test
    void nothingIsOverwrittenAndABadZipLeavesNothing() throws IOException {
        ByteArrayOutputStream good = new ByteArrayOutputStream();
        Path taken = Files.createDirectory(root.resolve("taken"));
        Files.writeString(taken.resolve("notes.txt"), "mine");
        try (LarchDatabase db = LarchDatabase.inMemory()) {
            db.write(tx -> tx.insert(item(1)));
            db.backup(good);
            assertThatThrownBy(() -> db.backup(taken)).hasMessageContaining("not an empty directory");
        }
        for (byte[] bad : List.of(
                Arrays.copyOf(good.toByteArray(), good.size() / 2),
                new byte[100],
                zipOf("../out"),
                zipOf("other.txt"))) {
            assertThatThrownBy(() -> LarchDatabase.restore(new ByteArrayInputStream(bad), root.resolve("new")))
                    .isInstanceOf(StorageException.class);
        }
        assertThat(root.toFile().list()).containsExactly("taken");
        assertThat(taken.toFile().list()).containsExactly("notes.txt");
    }

    private void takeBackups(LarchDatabase db, Map<Path, Long> backups) {
        for (int i = 0; i < 4; i++) {
            backups.put(root.resolve("copy" + i), db.backup(root.resolve("copy" + i)));
            ByteArrayOutputStream zip = new ByteArrayOutputStream();
            backups.put(root.resolve("zip" + i), db.backup(zip));
            LarchDatabase.restore(new ByteArrayInputStream(zip.toByteArray()), root.resolve("zip" + i));
        }
    }

    private static byte[] zipOf(String name) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            zip.putNextEntry(new ZipEntry(name));
            zip.write(1);
        }
        return bytes.toByteArray();
    }

    /** Each commit adds its own item and removes that of the commit 500 before, so its state is known. */
    private static void step(Transaction tx, long commit) {
        tx.insert(item(commit));
        tx.delete(item(commit - 500));
    }

    private static Item item(long commit) {
        return RandomItems.noise(new Random(commit), commit * 7919 % 1009, 300).append(commit);
    }
}
