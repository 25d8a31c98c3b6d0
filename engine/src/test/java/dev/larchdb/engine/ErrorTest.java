package dev.larchdb.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.internal.storage.LogRecord;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.file.SimulatedDisk;
import dev.larchdb.engine.internal.storage.memory.MemoryStorage;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Semaphore;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The heap or the stack runs out in the middle of an operation. */
@Timeout(120)
class ErrorTest {
    private static final LarchOptions OPTIONS =
            LarchOptions.at(Path.of("simulated")).maxTransactionSize(4 << 10);

    private static void insertInBulk(LarchDatabase db, long batch) {
        Random random = new Random(batch);
        db.write(
                TransactionOptions.defaults().bulk(true),
                tx -> LongStream.range(0, 20).forEach(i -> tx.insert(RandomItems.noise(random, batch, 300))));
    }

    @Test
    @SuppressWarnings("unchecked") // The arguments are those of Storage.append.
    void aCommitThatWasAppendedButNeverShownIsShownWithoutAnotherWrite() {
        SimulatedDisk disk = new SimulatedDisk();
        Storage real = disk.storage();
        Storage failing = AlteredStorage.of(real, "append", arguments -> {
            real.append((List<LogRecord>) arguments[0], true);
            throw new OutOfMemoryError();
        });
        try (LarchDatabase db = LarchDatabase.open(OPTIONS, failing, true)) {
            assertThatThrownBy(() -> insertInBulk(db, 1)).isInstanceOf(OutOfMemoryError.class);
            assertThat(db.history().feed(0).poll(Duration.ofSeconds(10))).isPresent();
            db.compact();
        }
        try (LarchDatabase db = LarchDatabase.open(OPTIONS, disk.storage(), false)) {
            assertThat(db.verify()).isEmpty();
            assertThat(db.statistics().keys()).isEqualTo(20);
        }
    }

    @Test
    void backgroundWorkGoesOnAfterAnError() throws InterruptedException {
        Storage real = new MemoryStorage();
        Semaphore looks = new Semaphore(0);
        Storage failing = AlteredStorage.of(real, "pageBytes", arguments -> {
            if (Thread.currentThread().getName().equals("larch-maintenance")) {
                looks.release();
                throw new OutOfMemoryError();
            }
            return real.pageBytes();
        });
        try (LarchDatabase db = LarchDatabase.open(LarchOptions.inMemory(), failing, true)) {
            looks.acquire(2);
            assertThat(db.statistics().trouble()).isEmpty();
        }
    }
}
