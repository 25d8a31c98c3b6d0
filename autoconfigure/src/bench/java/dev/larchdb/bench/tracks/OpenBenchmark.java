package dev.larchdb.bench.tracks;

import dev.larchdb.bench.Scale;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import java.nio.file.Path;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Opening a database that was closed cleanly. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
public class OpenBenchmark {
    @Param("100000")
    public int tracks;

    private Path directory;
    private LarchDatabase db;

    @Setup
    public void fill() {
        directory = Stores.LARCH.filled(new Catalogue(tracks));
    }

    @Benchmark
    public void open() {
        db = LarchDatabase.open(directory);
    }

    @TearDown(Level.Invocation)
    public void close() {
        Scale.expect("tracks", db.read(snapshot -> Entities.of(snapshot).count("Track")), Scale.of(tracks));
        db.close();
    }
}
