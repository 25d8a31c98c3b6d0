package dev.larchdb.bench.tracks;

import dev.larchdb.bench.Scale;
import dev.larchdb.bench.tracks.LarchTracks.Track;
import dev.larchdb.data.repository.LarchRepository;
import dev.larchdb.data.repository.Query;
import dev.larchdb.data.repository.support.LarchRepositoryFactory;
import dev.larchdb.data.template.LarchTemplate;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;

/** The same repository methods, derived from their names and declared in JPQL. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
public class DeclaredQueryBenchmark {
    interface Derived extends LarchRepository<Track, Long> {
        List<Track> findByComposer(String composer);

        List<Track> findFirst20ByMillisGreaterThanEqualOrderByMillis(int millis);

        long countByMillisBetween(int from, int to);

        Page<Track> findByMillisGreaterThanEqualOrderByMillis(int millis, Pageable page);
    }

    interface Declared extends Derived {
        @Override
        @Query("select t from Track t where t.composer = ?1")
        List<Track> findByComposer(String composer);

        @Override
        @Query("select t from Track t where t.millis >= ?1 order by t.millis limit 20")
        List<Track> findFirst20ByMillisGreaterThanEqualOrderByMillis(int millis);

        @Override
        @Query("select count(t) from Track t where t.millis between ?1 and ?2")
        long countByMillisBetween(int from, int to);

        @Override
        @Query("select t from Track t where t.millis >= ?1 order by t.millis")
        Page<Track> findByMillisGreaterThanEqualOrderByMillis(int millis, Pageable page);
    }

    @Param("false")
    public boolean declared;

    private final SplittableRandom random = new SplittableRandom(1);
    private Catalogue catalogue;
    private Path directory;
    private SpringStore store;
    private Derived tracks;

    @Setup
    public void open() {
        catalogue = new Catalogue(100_000);
        directory = Stores.LARCH.filled(catalogue);
        store = (SpringStore) Stores.LARCH.open(directory, catalogue);
        Class<? extends Derived> methods = declared ? Declared.class : Derived.class;
        tracks = new LarchRepositoryFactory(store.bean(LarchTemplate.class)).getRepository(methods);
        List<LongSupplier> questions = List.of(this::findByValue, this::firstOfRange, this::countRange, this::page);
        Scale.agree(
                "declared",
                methods.getSimpleName(),
                questions.stream()
                        .map(question -> LongStream.generate(question).limit(20).sum())
                        .toList());
    }

    @TearDown
    public void close() {
        store.close();
        Scale.delete(directory);
    }

    @Benchmark
    public long findByValue() {
        return SpringStore.sum(
                tracks.findByComposer(catalogue.composer(random.nextInt(catalogue.albums()))), Track::digest);
    }

    @Benchmark
    public long firstOfRange() {
        return SpringStore.sum(
                tracks.findFirst20ByMillisGreaterThanEqualOrderByMillis(random.nextInt(catalogue.maxMillis() - 1000)),
                Track::digest);
    }

    @Benchmark
    public long countRange() {
        int span = Scale.of(100_000);
        int from = random.nextInt(catalogue.maxMillis() - span);
        return tracks.countByMillisBetween(from, from + span - 1);
    }

    @Benchmark
    public long page() {
        Page<Track> page = tracks.findByMillisGreaterThanEqualOrderByMillis(
                0, PageRequest.of(random.nextInt(catalogue.tracks() / 20), 20));
        return page.getTotalElements() + SpringStore.sum(page, Track::digest);
    }
}
