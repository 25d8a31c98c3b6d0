package dev.larchdb.bench.tracks;

import com.sun.management.ThreadMXBean;
import dev.larchdb.bench.Scale;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import org.openjdk.jmh.annotations.AuxCounters;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Repository calls with random keys. Before it is timed, each store must answer as the others did. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
public class RepositoryBenchmark {
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    @Param("LARCH")
    public Stores store;

    @Param("100000")
    public int tracks;

    private final SplittableRandom random = new SplittableRandom(1);
    private Catalogue catalogue;
    private Path directory;
    private TrackStore open;

    /** The next tracks to insert. Inserted ones are deleted, untimed, before they outnumber 100,000. */
    @State(Scope.Thread)
    public static class Batch {
        private List<Catalogue.Row> rows;
        private long made;

        @Setup(Level.Invocation)
        public void prepare(RepositoryBenchmark benchmark) {
            int size = benchmark.catalogue.tracks();
            if (made > 0 && made % Scale.of(100_000) == 0) {
                Scale.expect("count after inserts", benchmark.open.count(), (long) size + Scale.of(100_000));
                benchmark.open.deleteAbove(size);
            }
            rows = Stores.rows(benchmark.catalogue, size + made);
            made += rows.size();
        }
    }

    /** What inserts allocate. JMH's own figure would include making and deleting the tracks. */
    @State(Scope.Thread)
    @AuxCounters(AuxCounters.Type.EVENTS)
    public static class Allocation {
        public long bytes;
        public long entities;
    }

    @Setup
    public void open() {
        catalogue = new Catalogue(tracks);
        directory = store.filled(catalogue);
        open = store.open(directory, catalogue);
        List<LongSupplier> questions = List.of(
                this::findById,
                this::findByValue,
                this::firstOfRange,
                this::albumWithTracks,
                this::countRange,
                this::page,
                this::change,
                () -> open.change(1, open.change(1, 5) + 1));
        List<Long> answers = questions.stream()
                .map(question -> LongStream.generate(question).limit(20).sum())
                .toList();
        Scale.agree("tracks-" + tracks, store.name(), answers);
    }

    @TearDown
    public void close() {
        open.close();
        Scale.delete(directory);
    }

    @Benchmark
    @OperationsPerInvocation(1000)
    public void insert(Batch batch, Allocation allocation) {
        long before = THREADS.getCurrentThreadAllocatedBytes();
        open.insert(batch.rows);
        allocation.bytes += THREADS.getCurrentThreadAllocatedBytes() - before;
        allocation.entities += batch.rows.size();
    }

    @Benchmark
    public long findById() {
        return open.findById(1L + random.nextInt(catalogue.tracks()));
    }

    @Benchmark
    public long findByValue() {
        return open.findByComposer(catalogue.composer(random.nextInt(catalogue.albums())));
    }

    @Benchmark
    public long firstOfRange() {
        return open.firstFrom(random.nextInt(catalogue.maxMillis() - 1000));
    }

    @Benchmark
    public long albumWithTracks() {
        return open.albumWithTracks(1L + random.nextInt(catalogue.albums()));
    }

    @Benchmark
    public long change() {
        return open.change(1L + random.nextInt(catalogue.tracks()), random.nextLong(1_000_000, 20_000_000));
    }

    @Benchmark
    public long countRange() {
        int span = Scale.of(100_000);
        int from = random.nextInt(catalogue.maxMillis() - span);
        return open.countBetween(from, from + span - 1);
    }

    @Benchmark
    public long page() {
        return open.page(random.nextInt(catalogue.tracks() / 20));
    }
}
