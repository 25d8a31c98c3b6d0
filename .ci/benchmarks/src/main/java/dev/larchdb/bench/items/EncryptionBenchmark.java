package dev.larchdb.bench.items;

import dev.larchdb.bench.Scale;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.TransactionOptions;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import java.util.Base64;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The same work on a plain and on an encrypted directory. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
public class EncryptionBenchmark {
    @Param({"false", "true"})
    boolean encrypted;

    /** Whether the cache holds everything, or so little that nearly every read loads its leaf from the file. */
    @Param({"true", "false"})
    boolean cached;

    private final SplittableRandom random = new SplittableRandom(1);
    private LarchDatabase db;
    private Item[] wanted;
    private int added;

    @Setup
    public void open() {
        Path directory = Scale.newDirectory();
        LarchOptions options = LarchOptions.at(directory);
        if (encrypted) {
            options = options.encryptionKey(Base64.getEncoder().encodeToString(new byte[32]));
        }
        try (LarchDatabase loading = LarchDatabase.open(options)) {
            loading.write(
                    TransactionOptions.defaults().bulk(true),
                    tx -> IntStream.range(0, Items.count()).forEach(rank -> tx.insert(Items.at(rank))));
        }
        db = LarchDatabase.open(options.cacheSize(cached ? 1L << 30 : Scale.of(2 << 20)));
        wanted = random.ints(1 << 16, 0, Items.count()).mapToObj(Items::at).toArray(Item[]::new);
    }

    @TearDown
    public void close() {
        Scale.expect("the count", db.statistics().keys(), (long) Items.count() + added);
        db.close();
    }

    @Benchmark
    public void pointRead() {
        try (Snapshot snapshot = db.snapshot()) {
            Scale.expect("a point read", snapshot.contains(wanted[random.nextInt(wanted.length)]) ? 1 : 0, 1);
        }
    }

    @Benchmark
    public void scan() {
        long count = db.read(
                snapshot -> snapshot.scan(Item.of()).mapToLong(item -> 1).sum());
        Scale.expect("a scan", count, Items.count());
    }

    @Benchmark
    public void durableCommit() {
        db.write(tx -> tx.insert(Items.at(Items.count() + added++)));
    }
}
