package dev.larchdb.engine;

import static dev.larchdb.engine.internal.storage.StorageContract.bytes;
import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.engine.item.Item;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InterruptTest {
    private static final int COMMITS = 60;

    @TempDir
    Path dir;

    private LarchDatabase open() {
        return LarchDatabase.open(LarchOptions.at(dir.resolve("db")).cacheSize(64 << 10));
    }

    private static void work(LarchDatabase db, String name) {
        for (long i = 0; i < COMMITS; i++) {
            Item item = Item.of(name, bytes(i, 1500));
            db.write(tx -> tx.insert(item));
            List<Item> items = db.read(snapshot -> snapshot.scan(Item.of(name)).toList());
            assertThat(items).hasSize((int) i + 1);
            if (i % 15 == 0) {
                db.compact();
            }
        }
    }

    @Test
    void interruptsAtAnyMomentHarmNeitherTheirThreadNorAnother() throws InterruptedException, ExecutionException {
        try (LarchDatabase db = open()) {
            FutureTask<Void> victim = new FutureTask<>(() -> work(db, "victim"), null);
            FutureTask<Void> bystander = new FutureTask<>(() -> work(db, "bystander"), null);
            Thread target = new Thread(victim);
            target.start();
            new Thread(bystander).start();
            while (!victim.isDone()) {
                target.interrupt();
                LockSupport.parkNanos(200_000);
            }
            victim.get();
            bystander.get();
        }
        try (LarchDatabase db = open()) {
            assertThat(db.history().latest()).isEqualTo(2 * COMMITS);
            assertThat(db.verify()).isEmpty();
        }
    }

    @Test
    void everyCallFinishesInAnInterruptedThreadAndLeavesItInterrupted() {
        Thread.currentThread().interrupt();
        try (LarchDatabase db = open()) {
            db.write(
                    TransactionOptions.defaults().bulk(true),
                    tx -> LongStream.range(0, 200).forEach(i -> tx.insert(Item.of(bytes(i, 1000)))));
            db.checkpoint();
            assertThat(db.history().commit(1).changes().items()).hasSize(200);
            assertThat(db.backup(dir.resolve("copy"))).isEqualTo(1);
            assertThat(db.backup(new ByteArrayOutputStream())).isEqualTo(1);
            db.purgeHistory();
            db.compact();
            assertThat(db.verify()).isEmpty();
        } finally {
            assertThat(Thread.interrupted()).isTrue();
        }
    }
}
