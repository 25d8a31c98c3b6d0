package dev.larchdb.engine.internal.lock;

import static dev.larchdb.engine.internal.lock.Counters.fill;
import static dev.larchdb.engine.internal.lock.Counters.latest;
import static dev.larchdb.engine.internal.lock.Counters.read;
import static dev.larchdb.engine.internal.lock.Counters.set;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.Faults;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.Threads;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.Writers;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.file.SimulatedDisk;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Writers that take turns hand them on before the sync, yet nobody learns of a commit that a power cut could take back. */
@Timeout(300)
class QueuedDurabilityTest {
    private static final LarchOptions OPTIONS = LarchOptions.at(Path.of("simulated"))
            .writers(Writers.QUEUED)
            .lockTimeout(Duration.ofMinutes(2))
            .checkpointSize(4000)
            .historyRetention(Duration.ZERO);

    private final SimulatedDisk disk = new SimulatedDisk();

    /** The highest value of the counter that any caller has come away with. */
    private final AtomicLong known = new AtomicLong();

    @Test
    void sixteenWritersShareTheirSyncs() throws Exception {
        try (LarchDatabase db = openWithSlowSyncs()) {
            long before = db.statistics().syncs();
            Threads.PLATFORM.run(16, thread -> IntStream.range(0, 20).forEach(i -> increment(db)));
            assertThat(latest(db, 1)).isEqualTo(320);
            assertThat(db.statistics().syncs() - before).isBetween(20L, 320L / 3);
        }
    }

    @Test
    void aCutAtAnyMomentKeepsAllThatWasWrittenOrRead() throws Exception {
        int cuts = Integer.getInteger("larch.cuts", 2000) / 10;
        AtomicBoolean done = new AtomicBoolean();
        try (LarchDatabase db = openWithSlowSyncs()) {
            Threads.PLATFORM.run(9, thread -> {
                try {
                    Random random = new Random(thread);
                    for (int i = 0; !done.get() && (thread > 0 || i < cuts); i++) {
                        switch (thread) {
                            case 0 -> cut(random);
                            case 1 -> learn(db.writeAndGet(tx -> read(tx, 1)));
                            case 2 -> learn(readAndRollBack(db));
                            case 3 -> {
                                learn(latest(db, 1));
                                LockSupport.parkNanos(200_000);
                            }
                            case 4 -> {
                                db.compact();
                                LockSupport.parkNanos(30_000_000);
                            }
                            default -> increment(db);
                        }
                    }
                } finally {
                    done.set(true);
                }
            });
            assertThat(db.statistics().syncs()).isLessThan(db.statistics().commits());
            assertThat(db.verify()).isEmpty();
        }
    }

    @Test
    void aFailedSyncFailsAllWhoReliedOnIt() throws Exception {
        LarchDatabase db = openWithSlowSyncs();
        disk.failSyncAfter(10);
        AtomicInteger failed = new AtomicInteger();
        Threads.PLATFORM.run(8, thread -> {
            try {
                while (true) {
                    if (thread == 0) {
                        learn(db.writeAndGet(tx -> read(tx, 1)));
                    }
                    increment(db);
                }
            } catch (StorageException e) {
                failed.incrementAndGet();
            }
        });
        learn(latest(db, 1));
        assertThat(failed).hasValue(8);
        IntStream.range(0, 20).forEach(seed -> cut(new Random(seed)));
    }

    private LarchDatabase openWithSlowSyncs() {
        Storage slow = Faults.around(Storage.class, disk.storage(), step -> {
            if (step.equals("before syncLog") || step.equals("before append")) {
                LockSupport.parkNanos(5_000_000);
            }
        });
        return fill(TestDatabases.open(OPTIONS, slow, false));
    }

    private void increment(LarchDatabase db) {
        learn(db.writeAndGet(tx -> {
            long next = read(tx, 1) + 1;
            set(tx, 1, next);
            set(tx, 2, -next);
            return next;
        }));
    }

    private static long readAndRollBack(LarchDatabase db) {
        try (Transaction tx = db.begin()) {
            return read(tx, 1);
        }
    }

    private void learn(long value) {
        known.accumulateAndGet(value, Math::max);
    }

    private void cut(Random random) {
        LockSupport.parkNanos(random.nextInt(2_000_000));
        long promised = known.get();
        try (LarchDatabase after =
                TestDatabases.open(OPTIONS, disk.afterPowerLoss(random).storage(), false)) {
            assertThat(latest(after, 1)).isGreaterThanOrEqualTo(promised).isEqualTo(-latest(after, 2));
        }
    }
}
