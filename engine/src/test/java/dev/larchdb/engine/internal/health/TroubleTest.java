package dev.larchdb.engine.internal.health;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.AlteredStorage;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.RandomItems;
import dev.larchdb.engine.TestDatabases;
import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.memory.MemoryStorage;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** While writes are refused the statistics say why, and they stop saying so without waiting for another write. */
@Timeout(60)
class TroubleTest {
    private final Random random = new Random(1);
    private final AtomicBoolean broken = new AtomicBoolean(true);

    private void insert(LarchDatabase db) {
        db.write(tx -> tx.insert(RandomItems.noise(random, 1, 1000)));
    }

    private static void awaitEndOfTrouble(LarchDatabase db) throws InterruptedException {
        while (db.statistics().trouble().isPresent()) {
            Thread.sleep(20);
        }
    }

    @Test
    void checkpointsThatFailUntilWritersAreRefusedAreReported() throws InterruptedException {
        Storage real = new MemoryStorage();
        Storage failing = AlteredStorage.of(real, "publish", arguments -> {
            if (broken.get()) {
                throw new NoClassDefFoundError("a class of the checkpoint");
            }
            real.publish((byte[]) arguments[0]);
            return null;
        });
        try (LarchDatabase db = TestDatabases.open(LarchOptions.inMemory().checkpointSize(4000), failing, true)) {
            assertThatThrownBy(() -> LongStream.range(0, 100).forEach(i -> insert(db)))
                    .isInstanceOf(NoClassDefFoundError.class);
            assertThat(db.statistics().trouble().orElseThrow())
                    .hasMessageContainingAll("Writes are refused", "a class of the checkpoint");

            broken.set(false);
            awaitEndOfTrouble(db);
            insert(db);
        }
    }

    @Test
    @SuppressWarnings("unchecked") // The arguments are those of Storage.append.
    void aClassThatCommitsNeedAndThatCouldNotBeInitializedIsReported() {
        Storage real = new MemoryStorage();
        Storage failing = AlteredStorage.of(real, "append", arguments -> {
            if (broken.get()) {
                throw new NoClassDefFoundError("a class of the commit");
            }
            return real.append((List<LogRecord>) arguments[0], true);
        });
        try (LarchDatabase db = TestDatabases.open(LarchOptions.inMemory(), failing, false)) {
            assertThatThrownBy(() -> insert(db)).isInstanceOf(NoClassDefFoundError.class);
            assertThat(db.statistics().trouble().orElseThrow())
                    .hasMessageContainingAll("Restart", "a class of the commit");

            broken.set(false);
            insert(db);
            assertThat(db.statistics().trouble()).isEmpty();
        }
    }
}
