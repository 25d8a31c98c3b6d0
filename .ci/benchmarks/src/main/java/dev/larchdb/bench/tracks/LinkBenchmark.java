package dev.larchdb.bench.tracks;

import dev.larchdb.bench.Scale;
import dev.larchdb.bench.tracks.LarchTracks.Album;
import dev.larchdb.bench.tracks.LarchTracks.Track;
import dev.larchdb.data.template.LarchTemplate;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Loading an album, adding a track to its set and saving it. The link is taken out again, untimed. One database holds
 * both the album of ten tracks and that of a million.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
public class LinkBenchmark {
    @Param("10")
    public int links;

    private Path directory;
    private ConfigurableApplicationContext context;
    private LarchTemplate template;
    private long album;
    private int size;
    private Track extra;

    @Setup
    public void fill() {
        directory = Scale.newDirectory();
        context = SpringStore.start(
                LarchTracks.Setup.class, Map.of("larch.path", directory.toString(), "larch.durability", "async"));
        template = context.getBean(LarchTemplate.class);
        int many = Scale.of(1_000_000);
        long few = albumOf(10);
        long large = albumOf(many);
        album = links == 10 ? few : large;
        size = links == 10 ? 10 : many;
        extra = template.save(new Track());
    }

    private long albumOf(int tracks) {
        Album target = template.save(new Album());
        for (int made = 0; made < tracks; made += 1000) {
            List<Track> batch = Stream.generate(Track::new)
                    .limit(Math.min(1000, tracks - made))
                    .toList();
            batch.forEach(track -> track.album = target);
            template.saveAll(batch);
        }
        return target.id;
    }

    @Benchmark
    public Album addLink() {
        Album target = template.findById(Album.class, album).orElseThrow();
        target.tracks.add(extra);
        return template.save(target);
    }

    @TearDown(Level.Invocation)
    public void unlink() {
        Album target = template.findById(Album.class, album).orElseThrow();
        Scale.expect("links", target.tracks.size(), size + 1L);
        target.tracks.remove(extra);
        template.save(target);
    }

    @TearDown
    public void close() {
        context.close();
        Scale.delete(directory);
    }
}
