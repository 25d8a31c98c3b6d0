package dev.larchdb.bench.items;

import dev.larchdb.bench.Scale;
import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.global.Global;
import java.util.SplittableRandom;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Random nodes of a global with two levels of subscripts, 100 operations to a snapshot or transaction. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OperationsPerInvocation(GlobalBenchmark.BATCH)
public class GlobalBenchmark {
    static final int BATCH = 100;
    private static final int COLUMNS = 100;

    private final SplittableRandom random = new SplittableRandom(1);
    private final int rows = Scale.of(10_000);
    private LarchDatabase db;

    @Setup
    public void open() {
        db = LarchDatabase.open(LarchOptions.at(Scale.newDirectory()).durability(Durability.ASYNC));
        for (int i = 0; i < rows; i++) {
            long row = i;
            db.write(tx -> {
                for (long column = 0; column < COLUMNS; column++) {
                    Global.of(tx, "grid").at(row, column).set(row + column);
                }
            });
        }
    }

    @TearDown
    public void close() {
        db.close();
    }

    @Benchmark
    public void set() {
        db.write(tx -> {
            Global grid = Global.of(tx, "grid");
            for (int i = 0; i < BATCH; i++) {
                grid.at(random.nextLong(rows), random.nextLong(COLUMNS)).set(random.nextLong(1_000_000));
            }
        });
    }

    @Benchmark
    public int get() {
        return db.read(snapshot -> {
            Global grid = Global.of(snapshot, "grid");
            for (int i = 0; i < BATCH; i++) {
                long row = random.nextLong(rows);
                long column = random.nextLong(COLUMNS);
                Scale.expect("get", (Long) grid.at(row, column).get().orElseThrow(), row + column);
            }
            return BATCH;
        });
    }

    @Benchmark
    public int next() {
        return db.read(snapshot -> {
            Global grid = Global.of(snapshot, "grid");
            for (int i = 0; i < BATCH; i++) {
                long column = random.nextLong(COLUMNS - 1);
                Scale.expect(
                        "next",
                        (Long) grid.at(random.nextLong(rows)).next(column).orElseThrow(),
                        column + 1);
            }
            return BATCH;
        });
    }
}
