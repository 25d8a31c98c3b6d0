package dev.larchdb.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.error.FailedSyncException;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.file.Directory;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.internal.storage.file.SimulatedDisk;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * An {@link Error} strikes before and after each call that commits, checkpoints and compactions make of the storage, and
 * that the storage makes of the disk. The database must write on, and survive power cuts while it does.
 */
@Timeout(300)
class ErrorAtEveryStepTest {
    private static final int ITEMS = 8;

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void writingGoesOnAndNothingIsLostUnlessItStruckInASync(boolean history) {
        int recovered = 0;
        for (int step = 0; ; step++) {
            Run run = new Run(history, step);
            try {
                recovered += run.recovers() ? 1 : 0;
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("The error struck at step " + step + ", " + run.struck, e);
            }
            if (run.struck == null) {
                break;
            }
        }
        System.out.println("The database wrote on after an error at " + recovered + " steps");
        assertThat(recovered).isGreaterThan(200);
    }

    private static final class Run {
        private final SimulatedDisk disk = new SimulatedDisk();
        private final LarchOptions options;
        private final Random random;
        /** For each batch, whether it must be there or must not. Those that may be either are missing. */
        private final Map<Long, Boolean> promised = new TreeMap<>();

        private final int strikeAt;
        private int stepsLeft = -1;
        private String struck;

        Run(boolean history, int strikeAt) {
            this.options = LarchOptions.at(Path.of("simulated"))
                    .maxTransactionSize(4 << 10)
                    .historyRetention(history ? Duration.ofDays(1) : Duration.ZERO);
            this.random = new Random(strikeAt);
            this.strikeAt = strikeAt;
        }

        private void count(String step) {
            if (stepsLeft-- == 0) {
                struck = step;
                throw new OutOfMemoryError("injected");
            }
        }

        boolean recovers() {
            Storage files =
                    FileStorage.open(Faults.around(Directory.class, disk, this::count), SimulatedDisk.TINY, false);
            List<Runnable> cuts = new ArrayList<>();
            try (LarchDatabase db =
                    LarchDatabase.open(options, Faults.around(Storage.class, files, this::count), false)) {
                workUntilStruck(db);
                if (db.statistics().trouble().orElse(null) instanceof FailedSyncException down) {
                    assertThat(struck).endsWith(" sync");
                    assertThat(down).hasMessageContainingAll("OutOfMemoryError", "reopen");
                    assertThatThrownBy(() -> insert(db, 9, false)).isInstanceOf(FailedSyncException.class);
                    cutPower().run();
                    return false;
                }
                disk.beforeEachStep(step -> {
                    if (random.nextInt(16) == 0) {
                        cuts.add(cutPower());
                    }
                });
                if (strikeAt % 2 == 0) {
                    db.compact();
                }
                insert(db, 9, strikeAt % 3 == 0);
                db.compact();
                assertThat(db.statistics().trouble()).isEmpty();
                check(db, promised);
            }
            cuts.add(cutPower());
            cuts.forEach(Runnable::run);
            return true;
        }

        private void workUntilStruck(LarchDatabase db) {
            insert(db, 0, false);
            db.checkpoint();
            stepsLeft = strikeAt;
            try {
                insert(db, 1, false);
                insert(db, 2, true);
                db.checkpoint();
                promised.remove(0L);
                db.write(tx -> tx.deleteAll(Item.of(0L)));
                promised.put(0L, false);
                db.compact();
            } catch (OutOfMemoryError e) {
                assertThat(e).hasMessage("injected");
            }
            stepsLeft = -1;
        }

        private void insert(LarchDatabase db, long batch, boolean bulk) {
            Random noise = new Random(batch);
            db.write(
                    TransactionOptions.defaults().bulk(bulk),
                    tx -> LongStream.range(0, ITEMS).forEach(i -> tx.insert(RandomItems.noise(noise, batch, 400))));
            promised.put(batch, true);
        }

        /** Returns the check of what a power cut at this moment would leave. */
        private Runnable cutPower() {
            SimulatedDisk left = disk.afterPowerLoss(random);
            Map<Long, Boolean> soFar = Map.copyOf(promised);
            return () -> {
                try (LarchDatabase db = LarchDatabase.open(options, left.storage(), false)) {
                    check(db, soFar);
                }
            };
        }

        private static void check(LarchDatabase db, Map<Long, Boolean> promised) {
            assertThat(db.verify()).isEmpty();
            try (Snapshot now = db.snapshot()) {
                assertThat(now.count(Item.of()) % ITEMS).isZero();
                promised.forEach(
                        (batch, there) -> assertThat(now.count(Item.of(batch))).isEqualTo(there ? ITEMS : 0));
            }
            try (Snapshot oldest = db.history().snapshotAt(db.history().oldest())) {
                assertThat(oldest.scan(Item.of()).toList().size() % ITEMS).isZero();
            }
        }
    }
}
