package dev.larchdb.engine.internal.upkeep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.RandomItems;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.storage.file.FileSizes;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.internal.storage.file.SimulatedDisk;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The way back from a full disk, with a cache that holds far more changed pages than the least reserve. */
@Timeout(40)
class FullDiskTest {
    private static final FileSizes SIZES = new FileSizes(100_000, 10_000, 200_000, 32_000);
    private static final LarchOptions OPTIONS =
            LarchOptions.at(Path.of("simulated")).cacheSize(64 << 20).durability(Durability.ASYNC);

    private final SimulatedDisk disk = new SimulatedDisk();
    private final Random random = new Random(1);

    private LarchDatabase open(LarchOptions options, boolean background) {
        return TestDatabases.open(options, FileStorage.open(disk, SIZES, false), background);
    }

    private void insert(LarchDatabase db, long batch) {
        db.write(tx -> LongStream.range(0, 50).forEach(i -> tx.insert(RandomItems.noise(random, batch, 1000))));
    }

    private void takeAllRoom(LarchDatabase db) {
        disk.leaveRoomFor(0);
        assertThatThrownBy(() -> insert(db, -1)).isInstanceOf(DiskFullException.class);
    }

    private static void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            Thread.sleep(20);
        }
    }

    @Test
    void theReserveHoldsTheCheckpointThatMustComeBeforeAnythingIsFreed() {
        try (LarchDatabase db = open(OPTIONS, false)) {
            LongStream.range(0, 100).forEach(batch -> insert(db, batch));
            takeAllRoom(db);
            db.compact();
            LongStream.range(0, 20).forEach(batch -> db.write(tx -> tx.deleteAll(Item.of(batch))));
            db.purgeHistory();
            db.compact();
            insert(db, 100);
            assertThat(db.statistics().keys()).isEqualTo(81 * 50);
        }
    }

    @Test
    void aReserveThatCannotGrowBringsACheckpointWhileThatStillFits() {
        try (LarchDatabase db = open(OPTIONS.historyRetention(Duration.ZERO), false)) {
            disk.leaveRoomFor(6_400_000);
            db.write(tx -> LongStream.range(0, 3000).forEach(i -> tx.insert(RandomItems.noise(random, i, 1000))));
            insert(db, -1);
            assertThat(db.statistics().pageBytes()).isGreaterThan(2_500_000);
            assertThat(db.statistics().trouble()).isEmpty();
        }
    }

    @Test
    void updatesDoNotUseUpTheRoomThatIsKeptForDeletes() {
        try (LarchDatabase db = open(OPTIONS, false)) {
            db.write(tx -> tx.insert(Item.of("counter", 1L)));
            insert(db, 1);
            takeAllRoom(db);
            assertThatThrownBy(() -> db.write(tx -> {
                        tx.delete(Item.of("counter", 1L));
                        tx.insert(Item.of("counter", 2L));
                    }))
                    .isInstanceOf(DiskFullException.class);
            assertThatThrownBy(() -> db.write(tx -> {
                        Transaction.Savepoint start = tx.savepoint();
                        tx.deleteAll(Item.of(1L));
                        tx.rollbackTo(start);
                        tx.insert(Item.of("more"));
                    }))
                    .isInstanceOf(DiskFullException.class);
        }
    }

    @Test
    void roomComesBackByItselfWhenTheLastReaderOfDeletedDataEnds() throws InterruptedException {
        try (LarchDatabase db = open(OPTIONS.historyRetention(Duration.ZERO), true)) {
            LongStream.range(0, 40).forEach(batch -> insert(db, batch));
            db.compact();
            db.checkpoint();
            long pages = db.statistics().pageBytes();
            try (Snapshot reader = db.snapshot()) {
                takeAllRoom(db);
                LongStream.range(0, 4).forEach(batch -> db.write(tx -> tx.deleteAll(Item.of(batch))));
                disk.leaveRoomFor(500_000);
                await(() -> db.history().oldest() == db.history().latest());
                db.compact();
                assertThat(db.statistics().trouble()).isPresent();
                assertThat(reader.count(Item.of())).isEqualTo(40 * 50);
            }
            await(() -> db.statistics().pageBytes() < pages - 100_000);
        }
    }

    @Test
    void historyIsKeptAndTheTroubleEndsOnceThereIsRoom() throws InterruptedException {
        try (LarchDatabase db = open(OPTIONS, true)) {
            insert(db, 1);
            takeAllRoom(db);
            await(() -> db.statistics().pageBytes() > 0);
            // Lets the attempt to make room end, as its checkpoint would take the reserve again.
            Thread.sleep(400);
            disk.mend();
            db.write(tx -> tx.deleteAll(Item.of(1L)));
            await(() -> db.statistics().trouble().isEmpty());
            assertThat(db.history().oldest()).isZero();
        }
    }

    /** Makes a history of many log files over little data, and a disk on which the reserve lacks the given room. */
    private void fillWithHistory(LarchDatabase db, long lacking) {
        db.write(tx -> tx.insert(Item.of("status", "PENDING")));
        for (long batch = 0; batch < 30; batch++) {
            Item prefix = Item.of(batch);
            insert(db, batch);
            db.write(tx -> tx.deleteAll(prefix));
        }
        db.compact();
        // After an idle checkpoint the reserve has its least size, so no room can come from that.
        db.checkpoint();
        disk.leaveRoomFor(-lacking);
        assertThatThrownBy(() -> insert(db, -1)).isInstanceOf(DiskFullException.class);
    }

    @Test
    void anUpdateToAShorterValueEndsNoHistory() throws InterruptedException {
        try (LarchDatabase db = open(OPTIONS, true)) {
            fillWithHistory(db, 500_000);
            db.write(tx -> {
                tx.delete(Item.of("status", "PENDING"));
                tx.insert(Item.of("status", "DONE"));
            });
            AtomicBoolean makingRoom = new AtomicBoolean();
            disk.beforeEachStep(step -> makingRoom.compareAndSet(false, step.startsWith("rename")));
            await(makingRoom::get);
            // The attempt to make room would let history go within this time.
            Thread.sleep(300);
            assertThat(db.statistics().trouble()).isPresent();
            assertThat(db.history().oldest()).isZero();
        }
    }

    @Test
    void aDeleteEndsTheOldestHistoryAndNoMoreThanMakesRoom() throws InterruptedException {
        try (LarchDatabase db = open(OPTIONS, true)) {
            fillWithHistory(db, 500_000);
            db.write(tx -> tx.deleteAll(Item.of("status")));
            await(() -> db.statistics().trouble().isEmpty());
            // Each of the commits has 50 KB.
            assertThat(db.history().oldest()).isBetween(8L, 20L);
            try (Snapshot past = db.history().snapshotAt(20)) {
                assertThat(past.count(Item.of())).isEqualTo(51);
            }
        }
    }

    @Test
    void aFeedGivesOnlyDurableCommitsOnAFullDiskToo() {
        try (LarchDatabase db = open(OPTIONS.flushInterval(Duration.ofHours(1)), false)) {
            insert(db, 1);
            takeAllRoom(db);
            db.write(tx -> tx.deleteAll(Item.of(1L)));
            assertThat(db.history().feed(1).poll(Duration.ZERO)).isPresent();
            for (int seed = 0; seed < 10; seed++) {
                SimulatedDisk later = disk.afterPowerLoss(new Random(seed));
                try (LarchDatabase after = TestDatabases.open(OPTIONS, FileStorage.open(later, SIZES, false), false)) {
                    assertThat(after.history().latest()).isEqualTo(2);
                }
            }
        }
    }
}
