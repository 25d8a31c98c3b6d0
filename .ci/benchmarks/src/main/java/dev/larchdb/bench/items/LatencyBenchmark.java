package dev.larchdb.bench.items;

import dev.larchdb.bench.Scale;
import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.item.Item;
import java.time.Duration;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Group;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.Blackhole;

/** One reader and one writer, while a third thread checkpoints and compacts without a pause. */
public class LatencyBenchmark {
    @State(Scope.Group)
    public static class Busy {
        private LarchDatabase db;
        private Thread compactor;
        private volatile boolean done;

        @Setup
        public void open() {
            db = LarchDatabase.open(LarchOptions.at(Scale.newDirectory())
                    .durability(Durability.ASYNC)
                    .historyRetention(Duration.ZERO));
            db.write(tx -> IntStream.range(0, Items.count()).mapToObj(Items::at).forEach(tx::insert));
            compactor = new Thread(() -> {
                while (!done) {
                    db.compact();
                }
            });
            compactor.start();
        }

        @TearDown
        public void close() throws InterruptedException {
            done = true;
            compactor.join();
            Scale.expect("count", db.statistics().keys(), Items.count());
            db.close();
        }
    }

    @Benchmark
    @Group("busy")
    @BenchmarkMode(Mode.SampleTime)
    public long read(Busy busy) {
        Item entity = randomEntity();
        return busy.db.read(snapshot -> snapshot.scan(entity).count());
    }

    @Benchmark
    @Group("busy")
    @BenchmarkMode(Mode.SampleTime)
    public void commit(Busy busy) {
        Item entity = randomEntity();
        busy.db.write(tx -> {
            Item old = tx.next(entity, entity).orElseThrow();
            tx.delete(old);
            tx.insert(old.prefix(3).append(ThreadLocalRandom.current().nextInt(1 << 24)));
        });
    }

    /** What a second thread gains on this machine when nothing is shared. */
    @Benchmark
    @BenchmarkMode(Mode.AverageTime)
    public void cpuLoop() {
        Blackhole.consumeCPU(500);
    }

    private static Item randomEntity() {
        return Items.entity(ThreadLocalRandom.current().nextInt(Items.entities()));
    }
}
