package dev.larchdb.engine;

import static dev.larchdb.engine.internal.storage.StorageContract.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.storage.file.FileSizes;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.internal.storage.file.SimulatedDisk;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A disk that is full, fails, or is slow. */
@Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class DiskFaultTest {
    private static final FileSizes SIZES = new FileSizes(100_000, 10_000, 200_000, 32_000);
    private static final LarchOptions OPTIONS =
            LarchOptions.at(Path.of("simulated")).cacheSize(256 << 10);
    private static final int BATCH = 10;

    private final SimulatedDisk disk = new SimulatedDisk();

    private static LarchDatabase open(SimulatedDisk disk, LarchOptions options, boolean background) {
        return LarchDatabase.open(options, FileStorage.open(disk, SIZES, false), background);
    }

    private static void insertBatch(LarchDatabase db, long batch) {
        db.write(tx ->
                LongStream.range(0, BATCH).forEach(i -> tx.insert(Item.of(batch, bytes(batch * BATCH + i, 1000)))));
    }

    private static long count(LarchDatabase db) {
        return db.read(snapshot ->
                snapshot.scan(Item.of()).filter(item -> item.size() == 2).count());
    }

    /** Returns the number of batches that fit. */
    private long fill(LarchDatabase db) {
        disk.leaveRoomFor(3 << 20);
        long[] batches = {0};
        assertThatThrownBy(() -> {
                    for (; ; batches[0]++) {
                        insertBatch(db, batches[0]);
                    }
                })
                .isInstanceOf(DiskFullException.class)
                .hasMessageContainingAll("disk", "full", "Free some room");
        return batches[0];
    }

    @ParameterizedTest
    @EnumSource
    void onAFullDiskCommitsFailReadsGoOnAndWritingResumesWithRoom(Durability durability) {
        long batches;
        try (LarchDatabase db = open(disk, OPTIONS.durability(durability), false)) {
            batches = fill(db);
            assertThatThrownBy(() -> insertBatch(db, -1)).isInstanceOf(DiskFullException.class);
            assertThat(count(db)).isEqualTo(batches * BATCH);
            assertThat(db.statistics().trouble()).containsInstanceOf(DiskFullException.class);

            disk.mend();
            insertBatch(db, -2);
            assertThat(db.statistics().trouble()).isEmpty();
        }
        try (LarchDatabase db = open(disk, OPTIONS, false)) {
            assertThat(count(db)).isEqualTo((batches + 1) * BATCH);
            assertThat(db.verify()).isEmpty();
        }
    }

    @Test
    void aFullDatabaseCanDeleteAndCompactItsWayBack() {
        try (LarchDatabase db = open(disk, OPTIONS, false)) {
            long batches = fill(db);
            for (long batch = 0; batch < batches; batch += 3) {
                Item prefix = Item.of(batch);
                db.write(tx -> tx.deleteAll(prefix));
            }
            db.purgeHistory();
            db.compact();
            for (long batch = 0; batch < batches; batch += 3) {
                insertBatch(db, batch);
            }
            assertThat(count(db)).isEqualTo(batches * BATCH);
            assertThat(db.verify()).isEmpty();
        }
    }

    @Test
    void theReserveLetsADeleteThroughWhenSomethingElseHasTakenTheLastByte() {
        try (LarchDatabase db = open(disk, OPTIONS.durability(Durability.ASYNC), false)) {
            insertBatch(db, 1);
            disk.leaveRoomFor(0);
            db.write(tx -> tx.deleteAll(Item.of(1L)));
            db.compact();
            assertThat(count(db)).isZero();
        }
    }

    @Test
    void aDatabaseOpensAndReadsOnADiskWithNoRoomAtAll() {
        SimulatedDisk closed = disk;
        SimulatedDisk crashed;
        try (LarchDatabase db = open(disk, OPTIONS, false)) {
            LongStream.range(0, 12).forEach(batch -> insertBatch(db, batch));
            crashed = SimulatedDisk.holding(disk.files());
        }
        for (SimulatedDisk full : List.of(closed, crashed)) {
            full.leaveRoomFor(0);
            try (LarchDatabase db = open(full, OPTIONS, false)) {
                assertThat(count(db)).isEqualTo(12 * BATCH);
                assertThatThrownBy(() -> insertBatch(db, 99)).isInstanceOf(DiskFullException.class);
            }
        }
    }

    @Test
    void afterAFailedSyncNothingIsWrittenUntilReopening() {
        try (LarchDatabase db = open(disk, OPTIONS, false)) {
            insertBatch(db, 1);
            disk.failSyncAfter(0);
            assertThatThrownBy(() -> insertBatch(db, 2)).hasMessageContainingAll("00000001.commits", "reopen");

            disk.beforeEachStep(step -> assertThat(step).isNull());
            for (Runnable write : List.<Runnable>of(() -> insertBatch(db, 3), db::checkpoint, db::compact)) {
                assertThatThrownBy(write::run)
                        .isInstanceOf(StorageException.class)
                        .hasMessageContaining("reopen");
            }
            assertThat(count(db)).isEqualTo(BATCH);
            assertThat(db.statistics().trouble()).isPresent();
        }
        disk.beforeEachStep(step -> {});
        try (LarchDatabase db = open(disk, OPTIONS, false)) {
            insertBatch(db, 4);
            try (LarchDatabase later = open(disk.afterPowerLoss(new Random(1)), OPTIONS, false)) {
                assertThat(count(later)).isEqualTo(count(db));
            }
        }
    }

    @Test
    void aCommitIsNotSeenBeforeItIsDurableAndClosingWaitsForIt() throws InterruptedException {
        LarchDatabase db = open(disk, OPTIONS, false);
        insertBatch(db, 1);
        Semaphore reached = new Semaphore(0);
        Semaphore proceed = new Semaphore(0);
        AtomicBoolean first = new AtomicBoolean(true);
        disk.beforeEachStep(step -> {
            if (step.startsWith("sync") && first.getAndSet(false)) {
                reached.release();
                proceed.acquireUninterruptibly();
            }
        });
        CompletableFuture<Void> commit = CompletableFuture.runAsync(() -> insertBatch(db, 2));
        reached.acquire();
        assertThat(count(db)).isEqualTo(BATCH);

        Thread closer = new Thread(db::close);
        closer.start();
        while (closer.getState() == Thread.State.RUNNABLE) {
            Thread.sleep(1);
        }
        assertThat(closer.isAlive()).isTrue();
        proceed.release();
        commit.join();
        closer.join();
        assertThat(disk.openHandles()).isZero();
        try (LarchDatabase reopened = open(disk, OPTIONS, false)) {
            assertThat(count(reopened)).isEqualTo(2 * BATCH);
        }
    }

    @Test
    void anAsyncCommitBecomesDurableByItself() throws InterruptedException {
        try (LarchDatabase db = open(disk, OPTIONS.durability(Durability.ASYNC), true)) {
            insertBatch(db, 1);
            while (db.statistics().syncs() == 0) {
                Thread.sleep(5);
            }
            for (int seed = 0; seed < 10; seed++) {
                try (LarchDatabase later = open(disk.afterPowerLoss(new Random(seed)), OPTIONS, false)) {
                    assertThat(count(later)).isEqualTo(BATCH);
                }
            }
        }
    }
}
