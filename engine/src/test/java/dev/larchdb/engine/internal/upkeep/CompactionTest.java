package dev.larchdb.engine.internal.upkeep;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.AlteredStorage;
import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.RandomItems;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.memory.MemoryStorage;
import dev.larchdb.engine.item.Item;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.logging.Logger;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(300)
class CompactionTest {
    private static final int ROWS = 40_000;

    /** The log's two files, the reserve, and a segment that is being rewritten. */
    private static final long ALLOWANCE = 64 << 20;

    private final Random random = new Random(1);

    @TempDir
    Path directory;

    @Test
    void underEndlessUpdatesAndDeletesTheDirectoryStaysBounded() {
        try (LarchDatabase db = LarchDatabase.open(options())) {
            load(db, ROWS);
        }
        long fresh = size();
        long largest = 0;
        try (LarchDatabase db = LarchDatabase.open(options())) {
            for (int commit = 0; commit < 1000; commit++) {
                churn(db, ROWS);
                largest = Math.max(largest, size());
            }
            assertThat(db.verify()).isEmpty();
        }
        assertThat(largest).isLessThan(2 * fresh + ALLOWANCE);
    }

    @Test
    void anOpenSnapshotKeepsItsPagesAndNoLonger() {
        try (LarchDatabase db = LarchDatabase.open(options().cacheSize(64 << 10))) {
            load(db, 4000);
            churn(db, 4000);
            List<Item> before = db.read(s -> s.scan(Item.of()).toList());
            try (Snapshot snapshot = db.snapshot();
                    Transaction staging = db.begin(TransactionOptions.defaults().bulk(true))) {
                LongStream.range(0, 2000).forEach(i -> staging.insert(RandomItems.noise(random, -1 - i, 500)));
                db.write(tx -> tx.deleteAll(Item.of()));
                db.compact();
                assertThat(snapshot.scan(Item.of()).toList()).isEqualTo(before);
                assertThat(staging.scan(Item.of()).count()).isEqualTo(before.size() + 2000);
                assertThat(db.statistics().openSnapshots()).isEqualTo(2);
            }
            db.compact();
            assertThat(db.statistics().pageBytes()).isLessThan(1000);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void deletedDataLeavesTheDiskAfterAPurgeAndACompaction(boolean oneByOne) throws IOException {
        String secret = "q8Zr1-vX0pLk7-Wm3Ts";
        try (LarchDatabase db = LarchDatabase.open(directory)) {
            db.write(tx -> tx.insert(Item.of(-1, "kept")));
            db.write(tx -> LongStream.range(0, 100).forEach(group -> {
                // Long items, so that some secrets become separators.
                tx.insert(Item.of(group, "a".repeat(1600)));
                tx.insert(Item.of(group, secret, 1, "-".repeat(2000)));
                tx.insert(Item.of(group, secret, 2, "+".repeat(2000)));
                tx.insert(Item.of(group, "z".repeat(1600)));
            }));
            db.checkpoint();
            db.write(tx -> LongStream.range(0, 100).forEach(group -> {
                if (oneByOne) {
                    tx.scan(Item.of(group, secret)).toList().forEach(tx::delete);
                } else {
                    tx.deleteAll(Item.of(group, secret));
                }
            }));
            db.compact();
            assertThat(contents()).contains(secret);

            db.purgeHistory();
            db.compact();

            assertThat(contents()).doesNotContain(secret).contains("kept");
        }
    }

    @Test
    void whatRecoveryNeedsIsKeptWhileNoCheckpointCanBePublished() {
        Storage real = new MemoryStorage();
        Storage full = AlteredStorage.of(real, "publish", unused -> {
            throw new DiskFullException("The disk is full.", null);
        });
        LarchOptions options =
                LarchOptions.inMemory().historyRetention(Duration.ZERO).maxTransactionSize(10_000);
        LarchDatabase crashed = TestDatabases.open(options, full, false);
        for (int round = 0; round < 2; round++) {
            crashed.write(TransactionOptions.defaults().bulk(true), tx -> {
                tx.deleteAll(Item.of());
                LongStream.range(0, 100).forEach(i -> tx.insert(RandomItems.noise(random, i, 500)));
            });
            crashed.write(tx -> tx.deleteAll(Item.of(50)));
        }
        assertThatThrownBy(crashed::compact).isInstanceOf(DiskFullException.class);
        try (LarchDatabase recovered = TestDatabases.open(options, real, false)) {
            assertThat(recovered.statistics().keys()).isEqualTo(99);
            assertThat(recovered.verify()).isEmpty();
        }
    }

    @Test
    void aSnapshotLeftOpenIsLogged() throws InterruptedException {
        BlockingQueue<String> messages = new LinkedBlockingQueue<>();
        Logger logger = Logger.getLogger(LarchDatabase.class.getName());
        logger.setFilter(record -> !messages.add(record.getMessage()));
        try (LarchDatabase db = LarchDatabase.open(options().longSnapshotWarning(Duration.ofMillis(1)));
                Snapshot snapshot = db.snapshot()) {
            assertThat(messages.take())
                    .contains(
                            "at commit " + snapshot.commitNumber(),
                            Thread.currentThread().getName(),
                            "has been open");
        } finally {
            logger.setFilter(null);
        }
    }

    private LarchOptions options() {
        return LarchOptions.at(directory)
                .durability(Durability.ASYNC)
                .historyRetention(Duration.ZERO)
                .cacheSize(8 << 20)
                .checkpointSize(4 << 20);
    }

    private void load(LarchDatabase db, int rows) {
        db.write(tx -> LongStream.range(0, rows).forEach(i -> tx.insert(RandomItems.noise(random, i, 500))));
    }

    private void churn(LarchDatabase db, int rows) {
        db.write(tx -> {
            for (int i = 0; i < 100; i++) {
                long row = random.nextInt(rows);
                tx.deleteAll(Item.of(row));
                if (random.nextInt(10) > 0) {
                    tx.insert(RandomItems.noise(random, row, 500));
                }
            }
        });
    }

    private long size() {
        return Arrays.stream(directory.toFile().listFiles())
                .mapToLong(File::length)
                .sum();
    }

    private String contents() throws IOException {
        StringBuilder all = new StringBuilder();
        for (File file : directory.toFile().listFiles()) {
            all.append(Files.readString(file.toPath(), ISO_8859_1));
        }
        return all.toString();
    }
}
