package dev.larchdb.autoconfigure.actuate;

import dev.larchdb.autoconfigure.backup.LarchBackups;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Statistics;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.TimeGauge;
import io.micrometer.core.instrument.binder.BaseUnits;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Publishes the engine's own figures when a registry asks for them, so meters add nothing to a commit or a read. */
final class LarchMeters implements MeterBinder {

    private final LarchDatabase database;
    private final @Nullable LarchBackups backups;
    private volatile Statistics last;

    LarchMeters(LarchDatabase database, @Nullable LarchBackups backups) {
        this.database = database;
        this.backups = backups;
        this.last = database.statistics();
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        timer(
                registry,
                "larch.commits",
                "Commits and their time, waits included",
                Statistics::commits,
                Statistics::commitNanos);
        timer(
                registry,
                "larch.syncs",
                "Syncs of the log to the disk and their time",
                Statistics::syncs,
                Statistics::syncNanos);
        timer(
                registry,
                "larch.locks.waits",
                "Waits for a lock or a turn and their time",
                Statistics::lockWaits,
                Statistics::lockWaitNanos);
        counter(registry, "larch.conflicts", Tags.empty(), "Commits refused for a conflict", Statistics::conflicts);
        counter(registry, "larch.cache.gets", Tags.of("result", "hit"), "Reads of a page", Statistics::cacheHits);
        counter(registry, "larch.cache.gets", Tags.of("result", "miss"), "Reads of a page", Statistics::cacheMisses);
        size(registry, "larch.cache.size", Tags.empty(), "Heap that pages take", Statistics::cacheBytes);
        size(registry, "larch.disk.size", Tags.of("part", "log"), "Stored bytes", Statistics::logBytes);
        size(registry, "larch.disk.size", Tags.of("part", "pages"), "Stored bytes", Statistics::pageBytes);
        Gauge.builder("larch.keys", () -> figures().keys())
                .description("Stored keys")
                .register(registry);
        Gauge.builder("larch.snapshots.open", () -> figures().openSnapshots())
                .description("Open snapshots and transactions")
                .register(registry);
        TimeGauge.builder(
                        "larch.snapshots.oldest",
                        () -> figures().oldestSnapshotAge().toNanos(),
                        TimeUnit.NANOSECONDS)
                .description("Age of the oldest open snapshot or transaction")
                .register(registry);
        if (last.replica().isPresent()) {
            TimeGauge.builder(
                            "larch.replica.lag",
                            () -> figures().replica().orElseThrow().lag().toNanos(),
                            TimeUnit.NANOSECONDS)
                    .description("Age of the first commit that the replica lacks")
                    .register(registry);
        }
        if (backups != null) {
            TimeGauge.builder("larch.backup.age", backups, TimeUnit.MILLISECONDS, LarchMeters::ageOfNewest)
                    .description("Age of the newest backup")
                    .register(registry);
        }
    }

    private void timer(
            MeterRegistry registry,
            String name,
            String description,
            ToLongFunction<Statistics> count,
            ToLongFunction<Statistics> nanos) {
        FunctionTimer.builder(
                        name,
                        this,
                        meters -> count.applyAsLong(meters.figures()),
                        meters -> (double) nanos.applyAsLong(meters.figures()),
                        TimeUnit.NANOSECONDS)
                .description(description)
                .register(registry);
    }

    private void counter(
            MeterRegistry registry, String name, Tags tags, String description, ToLongFunction<Statistics> count) {
        FunctionCounter.builder(name, this, meters -> (double) count.applyAsLong(meters.figures()))
                .tags(tags)
                .description(description)
                .register(registry);
    }

    private void size(
            MeterRegistry registry, String name, Tags tags, String description, ToLongFunction<Statistics> bytes) {
        Gauge.builder(name, () -> bytes.applyAsLong(figures()))
                .tags(tags)
                .baseUnit(BaseUnits.BYTES)
                .description(description)
                .register(registry);
    }

    private Statistics figures() {
        try {
            last = database.statistics();
        } catch (IllegalStateException closed) {
            // A registry may publish once more after the database has closed.
        }
        return last;
    }

    private static double ageOfNewest(LarchBackups backups) {
        return backups.list().stream()
                .mapToDouble(backup ->
                        (double) Duration.between(backup.time(), Instant.now()).toMillis())
                .findFirst()
                .orElse(Double.NaN);
    }
}
