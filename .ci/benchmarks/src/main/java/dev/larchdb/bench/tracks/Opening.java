package dev.larchdb.bench.tracks;

import dev.larchdb.bench.Scale;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Opening databases that were closed cleanly. It waits for the disk, whose speed changes faster than JVMs can take turns,
 * so one JVM opens them alternately.
 */
public final class Opening {
    private Opening() {}

    /** Returns the median in microseconds for each number of tracks, from a second round after one to warm up. */
    public static double[] medians(int... tracks) {
        Path[] directories = Arrays.stream(tracks)
                .mapToObj(count -> Stores.LARCH.filled(new Catalogue(count)))
                .toArray(Path[]::new);
        int runs = Scale.tiny() ? 1 : 3000;
        double[][] micros = new double[tracks.length][runs];
        for (int run = 0; run < 2 * runs; run++) {
            for (int i = 0; i < tracks.length; i++) {
                micros[i][run % runs] = open(directories[i], tracks[i]);
            }
        }
        return Arrays.stream(micros)
                .mapToDouble(times -> Arrays.stream(times).sorted().toArray()[runs / 2])
                .toArray();
    }

    private static double open(Path directory, int tracks) {
        long start = System.nanoTime();
        try (LarchDatabase db = LarchDatabase.open(directory)) {
            double micros = (System.nanoTime() - start) / 1e3;
            Scale.expect("tracks", db.read(snapshot -> Entities.of(snapshot).count("Track")), Scale.of(tracks));
            return micros;
        }
    }
}
