package dev.larchdb.autoconfigure.actuate;

import static java.util.concurrent.TimeUnit.NANOSECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.autoconfigure.backup.LarchBackupAutoConfiguration;
import dev.larchdb.autoconfigure.backup.LarchBackups;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.Statistics;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.error.ConflictException;
import dev.larchdb.engine.error.LockNotAvailableException;
import dev.larchdb.engine.item.Item;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.micrometer.metrics.autoconfigure.MetricsAutoConfiguration;
import org.springframework.boot.micrometer.metrics.autoconfigure.export.simple.SimpleMetricsExportAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;

class MetersTest {

    @TempDir
    Path directory;

    private final ApplicationContextRunner runner = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(
                    LarchMetricsAutoConfiguration.class,
                    LarchBackupAutoConfiguration.class,
                    MetricsAutoConfiguration.class,
                    SimpleMetricsExportAutoConfiguration.class))
            .withBean(LarchDatabase.class, () -> LarchDatabase.open(directory.resolve("data")));

    @Test
    void timeWaitsForLocks() {
        run((database, meters) -> {
            TransactionOptions turn = TransactionOptions.defaults().queued(true).lockTimeout(Duration.ofMillis(5));
            database.write(
                    turn,
                    holder -> assertThatThrownBy(CompletableFuture.runAsync(
                                    () -> database.begin(turn), task -> new Thread(task).start())::join)
                            .hasCauseInstanceOf(LockNotAvailableException.class));
            assertThat(meters.get("larch.locks.waits").functionTimer().count()).isEqualTo(1);
            assertThat(meters.get("larch.locks.waits").functionTimer().totalTime(NANOSECONDS))
                    .isGreaterThanOrEqualTo(5e6);
        });
    }

    @Test
    void countCommitsSyncsAndConflicts() {
        run((database, meters) -> {
            try (Transaction loser = database.begin()) {
                loser.insert(Item.of("count", loser.count(Item.of("count"))));
                database.write(tx -> tx.insert(Item.of("count", 7L)));
                database.write(tx -> tx.insert(Item.of("count", 8L)));
                assertThatThrownBy(loser::commit).isInstanceOf(ConflictException.class);
            }
            assertThat(meters.get("larch.commits").functionTimer().count()).isEqualTo(2);
            assertThat(meters.get("larch.commits").functionTimer().totalTime(NANOSECONDS))
                    .isPositive();
            assertThat(meters.get("larch.syncs").functionTimer().count()).isEqualTo(2);
            assertThat(meters.get("larch.syncs").functionTimer().totalTime(NANOSECONDS))
                    .isPositive();
            assertThat(meters.get("larch.conflicts").functionCounter().count()).isEqualTo(1);
        });
    }

    @Test
    void showTheCacheAndTheDisk() {
        try (LarchDatabase earlier = LarchDatabase.open(directory.resolve("data"))) {
            earlier.write(tx -> {
                for (long i = 0; i < 5_000; i++) {
                    tx.insert(Item.of("number", i));
                }
            });
        }
        run((database, meters) -> {
            for (int i = 0; i < 5; i++) {
                assertThat(database.<Boolean>read(snapshot -> snapshot.contains(Item.of("number", 2_500L))))
                        .isTrue();
            }
            Statistics figures = database.statistics();
            assertThat(meters.get("larch.cache.gets")
                            .tag("result", "hit")
                            .functionCounter()
                            .count())
                    .isPositive()
                    .isEqualTo((double) figures.cacheHits());
            assertThat(meters.get("larch.cache.gets")
                            .tag("result", "miss")
                            .functionCounter()
                            .count())
                    .isPositive()
                    .isEqualTo((double) figures.cacheMisses());
            assertThat(meters.get("larch.cache.size").gauge().value()).isPositive();
            assertThat(meters.get("larch.disk.size").tag("part", "log").gauge().value())
                    .isPositive()
                    .isEqualTo((double) figures.logBytes());
            assertThat(meters.get("larch.disk.size")
                            .tag("part", "pages")
                            .gauge()
                            .value())
                    .isPositive()
                    .isEqualTo((double) figures.pageBytes());
            assertThat(meters.get("larch.keys").gauge().value()).isEqualTo(5_000);
        });
    }

    @Test
    void showTheOldestSnapshotWhileItIsOpen() {
        run((database, meters) -> {
            try (Snapshot snapshot = database.snapshot()) {
                assertThat(snapshot.commitNumber()).isZero();
                assertThat(meters.get("larch.snapshots.open").gauge().value()).isEqualTo(1);
                assertThat(meters.get("larch.snapshots.oldest").timeGauge().value())
                        .isPositive();
            }
            assertThat(meters.get("larch.snapshots.oldest").timeGauge().value()).isZero();
        });
    }

    @Test
    void keepTheirLastValuesAfterTheDatabaseCloses() {
        run((database, meters) -> {
            database.write(tx -> tx.insert(Item.of("one")));
            assertThat(meters.get("larch.commits").functionTimer().count()).isEqualTo(1);
            database.close();
            assertThat(meters.get("larch.commits").functionTimer().count()).isEqualTo(1);
        });
    }

    @Test
    void showTheAgeOfTheNewestBackup() {
        runner.run(context -> {
            MeterRegistry meters = context.getBean(MeterRegistry.class);
            assertThat(meters.get("larch.backup.age").timeGauge().value()).isNaN();
            context.getBean(LarchBackups.class).create();
            assertThat(meters.get("larch.backup.age").timeGauge().value())
                    .isNotNaN()
                    .isNotNegative();
        });
    }

    private void run(BiConsumer<LarchDatabase, MeterRegistry> test) {
        runner.run(context -> test.accept(context.getBean(LarchDatabase.class), context.getBean(MeterRegistry.class)));
    }
}
