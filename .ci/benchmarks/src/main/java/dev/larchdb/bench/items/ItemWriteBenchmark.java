package dev.larchdb.bench.items;

import dev.larchdb.bench.Scale;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.BenchmarkParams;

/** Inserting or deleting all the items, 10,000 to a transaction, each time in a new store. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
public class ItemWriteBenchmark {
    @Param("LARCH")
    public String store;

    private Loaded<?> loaded;
    private boolean deleting;

    @Setup(Level.Invocation)
    public void open(BenchmarkParams run) {
        deleting = run.getBenchmark().endsWith("Delete");
        loaded = deleting ? Loaded.full(store) : Loaded.empty(store);
        loaded.prepare(run.getBenchmark().endsWith("orderedInsert") ? Items.ordered() : Items.shuffled(), Items::at);
        // The keys are moved out of the young generation before the clock starts.
        System.gc();
    }

    @TearDown(Level.Invocation)
    public void close() {
        Scale.expect("count", loaded.store.count(), deleting ? 0 : Items.count());
        loaded.prepare(new int[] {0}, Items::at);
        Scale.agree("written-" + deleting, store, loaded.readFrom(0, 20_000));
        loaded.close();
    }

    @Benchmark
    public void orderedInsert() {
        loaded.insertAll(true);
    }

    @Benchmark
    public void randomInsert() {
        loaded.insertAll(false);
    }

    @Benchmark
    public void randomDelete() {
        loaded.deleteAll();
    }
}
