package dev.larchdb.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.error.DatabaseLockedException;
import dev.larchdb.engine.error.ReadOnlyException;
import dev.larchdb.engine.item.Item;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

class OpeningTest {
    @TempDir
    Path path;

    @Test
    void theExampleInTheDocsSurvivesReopening() {
        try (LarchDatabase db = LarchDatabase.open(path)) {
            db.write(tx -> tx.insert(Item.of("stock", "tea", 12L)));
            long kinds = db.read(snapshot -> snapshot.count(Item.of("stock")));
            assertThat(kinds).isEqualTo(1);
        }
        try (LarchDatabase db = LarchDatabase.open(path)) {
            assertThat(db.<Boolean>read(s -> s.contains(Item.of("stock", "tea", 12L))))
                    .isTrue();
        }
    }

    @Test
    void onePathOpenedTwiceSharesAnEngineUntilTheLastClose() throws IOException {
        LarchDatabase first = LarchDatabase.open(path.resolve("db"));
        Path alias = Files.createSymbolicLink(path.resolve("alias"), path.resolve("db"));
        try (LarchDatabase second = LarchDatabase.open(alias)) {
            first.write(tx -> tx.insert(Item.of(1)));
            first.close();
            first.close();
            second.write(tx -> tx.insert(Item.of(2)));
            assertThat(second.statistics().keys()).isEqualTo(2);
            assertThatThrownBy(first::begin).isInstanceOf(IllegalStateException.class);
        }
    }

    @Test
    void aDirectoryThatIsSlowToCloseHoldsUpOnlyItsOwnNextOpening() throws Exception {
        LarchDatabase slow = LarchDatabase.open(path.resolve("slow"));
        CountDownLatch begun = new CountDownLatch(1);
        CompletableFuture<Void> release = new CompletableFuture<>();
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            threads.execute(() -> slow.backup(new OutputStream() {
                @Override
                public void write(int b) {
                    begun.countDown();
                    release.join();
                }
            }));
            begun.await();
            Thread closer = new Thread(slow::close);
            closer.start();
            while (closer.getState() != Thread.State.TIMED_WAITING) {
                Thread.sleep(1);
            }
            Future<?> same = threads.submit(
                    () -> LarchDatabase.open(path.resolve("slow")).close());
            threads.submit(() -> LarchDatabase.open(path.resolve("other")).close())
                    .get(20, TimeUnit.SECONDS);
            assertThat(same).isNotDone();
            release.complete(null);
            same.get();
        } finally {
            release.complete(null);
            threads.shutdown();
        }
    }

    @Test
    void aDurableOpeningStaysDurableOnASharedEngine() {
        LarchOptions async = LarchOptions.at(path).durability(Durability.ASYNC).flushInterval(Duration.ofDays(1));
        try (LarchDatabase relaxed = LarchDatabase.open(async);
                LarchDatabase durable = LarchDatabase.open(path)) {
            relaxed.write(tx -> tx.insert(Item.of(1)));
            assertThat(durable.statistics().syncs()).isZero();
            durable.write(tx -> tx.insert(Item.of(2)));
            assertThat(durable.statistics().syncs()).isEqualTo(1);
        }
    }

    @Test
    @Timeout(60)
    void asyncCommitsAreFlushedAndCheckpointedInTheBackground() throws InterruptedException {
        LarchOptions options =
                LarchOptions.at(path).durability(Durability.ASYNC).checkpointSize(100);
        try (LarchDatabase db = LarchDatabase.open(options)) {
            long empty = db.statistics().pageBytes();
            db.write(tx -> tx.insert(Item.of("-".repeat(100))));
            while (db.statistics().syncs() == 0 || db.statistics().pageBytes() == empty) {
                Thread.sleep(10);
            }
            assertThat(db.statistics().commits()).isEqualTo(1);
        }
    }

    @Test
    void aReadOnlyDatabaseRefusesWrites() {
        LarchDatabase.open(path).close();
        try (LarchDatabase db = LarchDatabase.open(LarchOptions.at(path).readOnly(true))) {
            assertThatThrownBy(() -> db.write(tx -> tx.insert(Item.of(1)))).isInstanceOf(ReadOnlyException.class);
            assertThatThrownBy(db::compact).isInstanceOf(ReadOnlyException.class);
            assertThatThrownBy(() -> LarchDatabase.open(path)).isInstanceOf(DatabaseLockedException.class);
        }
    }

    @Test
    void anImpossibleOptionIsNamed() {
        assertThatThrownBy(() -> LarchOptions.inMemory().cacheSize(-1)).hasMessageContaining("cache size");
        assertThatThrownBy(() -> LarchOptions.inMemory().flushInterval(Duration.ZERO))
                .hasMessageContaining("flush interval");
    }
}
