package dev.larchdb.bench.tracks;

import dev.larchdb.bench.Postgres;
import dev.larchdb.bench.Scale;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.ThreadParams;

/** Several instances on one PostgreSQL database, each with its own context, pool and cache, in one JVM. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
public class InstancesBenchmark {
    @Param("LARCH_POSTGRES")
    public Stores store;

    @Param("1")
    public int instances;

    private final Catalogue catalogue = new Catalogue(100_000);
    private final List<TrackStore> open = new ArrayList<>();

    /** A thread's instance, and the tracks that only it changes. */
    @State(Scope.Thread)
    public static class Client {
        private SplittableRandom random;
        private TrackStore instance;
        private int first;
        private int count;

        @Setup
        public void choose(InstancesBenchmark benchmark, ThreadParams thread) {
            random = new SplittableRandom(thread.getThreadIndex());
            instance = benchmark.open.get(thread.getThreadIndex() % benchmark.instances);
            count = benchmark.catalogue.tracks() / thread.getThreadCount();
            first = 1 + count * thread.getThreadIndex();
        }
    }

    @Setup
    public void open(BenchmarkParams run) {
        String url = Postgres.databaseFor(store.filled(catalogue));
        for (int i = 0; i < instances; i++) {
            open.add(store.connect(url));
            Scale.agree("instances", store.name(), open.get(i).page(3));
        }
        // With twelve busy threads on two cores, the compiler would take minutes to catch up.
        boolean changes = run.getBenchmark().endsWith("change");
        long end = System.nanoTime()
                + run.getWarmup().getCount() * run.getWarmup().getTime().convertTo(TimeUnit.NANOSECONDS);
        for (int i = 0; System.nanoTime() - end < 0; i++) {
            TrackStore instance = open.get(i % instances);
            if (changes) {
                instance.change(catalogue.randomTrack(), i);
            } else {
                instance.findById(catalogue.randomTrack());
            }
        }
    }

    @TearDown
    public void close() {
        open.forEach(TrackStore::close);
    }

    @Benchmark
    public long findById(Client client) {
        return client.instance.findById(catalogue.randomTrack());
    }

    @Benchmark
    public long change(Client client) {
        return client.instance.change(
                (long) client.first + client.random.nextInt(client.count), client.random.nextLong(20_000_000));
    }
}
