package dev.larchdb.bench.items;

import dev.larchdb.bench.Scale;
import java.util.SplittableRandom;
import java.util.concurrent.ThreadLocalRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/** Reads at random places, each in a snapshot of its own where the store has those. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
public class ItemReadBenchmark {
    private static final int KEYS = Integer.highestOneBit(Items.count() / 2);

    @Param("LARCH")
    public String store;

    private Loaded<?> loaded;

    /** Goes through the prepared keys, which are in random order. */
    @State(Scope.Thread)
    public static class Place {
        private int next = ThreadLocalRandom.current().nextInt(KEYS);

        int next() {
            next = (next + 1) & (KEYS - 1);
            return next;
        }
    }

    @Setup
    public void open(BenchmarkParams run) {
        loaded = Loaded.full(store);
        boolean points = run.getBenchmark().endsWith("pointRead");
        int bound = points ? Items.count() : Items.entities() - 125;
        loaded.prepare(new SplittableRandom(1).ints(KEYS, 0, bound).toArray(), points ? Items::at : Items::entity);
        long answer = 0;
        for (int key = 0; key < 100; key++) {
            answer = 31 * answer + loaded.readUnder(key) + loaded.readFrom(key, 1000) + (loaded.contains(key) ? 1 : 0);
        }
        Scale.agree("items-" + points, store, answer);
    }

    @TearDown
    public void close() {
        loaded.close();
    }

    @Benchmark
    public boolean pointRead(Place place) {
        return loaded.contains(place.next());
    }

    @Benchmark
    public long entityRead(Place place) {
        return loaded.readUnder(place.next());
    }

    @Benchmark
    public long rangeScan(Place place) {
        return loaded.readFrom(place.next(), 1000);
    }
}
