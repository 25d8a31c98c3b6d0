package dev.larchdb.bench.tracks;

import dev.larchdb.bench.Postgres;
import dev.larchdb.bench.Scale;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** How three instances with four busy threads each share the commits, when the third may have a long link to the server. */
public final class Shares implements AutoCloseable {
    private static final int THREADS = 4;

    private final Catalogue catalogue = new Catalogue(100_000);
    private final List<TrackStore> instances = new ArrayList<>();
    private final DelayedLink link;

    public Shares() throws IOException {
        String url = Postgres.databaseFor(Stores.LARCH_POSTGRES.filled(catalogue));
        int port = URI.create(url.substring("jdbc:".length())).getPort();
        link = new DelayedLink(port);
        for (String each : List.of(url, url, url.replace(":" + port, ":" + link.port()))) {
            TrackStore instance = Stores.LARCH_POSTGRES.connect(each);
            instances.add(instance);
            // The caches are filled while all links are short.
            IntStream.rangeClosed(1, catalogue.tracks())
                    .filter(id -> id % 10 == 0)
                    .forEach(instance::findById);
        }
    }

    public void lengthenThirdLink(Duration roundTrip) {
        link.lengthen(roundTrip);
    }

    /** Returns the commits a second of each instance, while those from the given one on are busy. */
    public double[] commitsASecond(int firstBusy) {
        long nanos = Duration.ofMillis(Scale.of(10_000)).toNanos();
        long end = System.nanoTime() + nanos;
        List<CompletableFuture<Integer>> threads = IntStream.range(firstBusy * THREADS, instances.size() * THREADS)
                .mapToObj(thread ->
                        CompletableFuture.supplyAsync(() -> changeUntil(end, thread), work -> new Thread(work).start()))
                .toList();
        double[] rates = new double[instances.size()];
        for (int i = 0; i < threads.size(); i++) {
            rates[firstBusy + i / THREADS] += threads.get(i).join() * 1e9 / nanos;
        }
        return rates;
    }

    @Override
    public void close() throws IOException {
        instances.forEach(TrackStore::close);
        link.close();
    }

    private int changeUntil(long end, int thread) {
        SplittableRandom random = new SplittableRandom();
        int count = catalogue.tracks() / (instances.size() * THREADS);
        int commits = 0;
        for (; System.nanoTime() - end < 0; commits++) {
            long track = 1L + (long) count * thread + random.nextInt(count);
            instances.get(thread / THREADS).change(track, random.nextLong(20_000_000));
        }
        return commits;
    }
}
