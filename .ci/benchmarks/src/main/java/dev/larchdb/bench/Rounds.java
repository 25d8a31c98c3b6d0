package dev.larchdb.bench;

import java.util.Arrays;
import java.util.List;

/** Times calls of milliseconds that take turns in one JVM, so that a machine whose speed drifts slows them all alike. */
public final class Rounds {
    private static final int TURNS = 5;
    private static final long TURN_NANOS = 300_000_000;
    private static final int WARMING_TURNS = 3;

    private Rounds() {}

    /** Returns the median milliseconds of each call. */
    public static double[] millis(List<Runnable> calls) {
        int turns = Scale.tiny() ? 1 : TURNS;
        double[][] times = new double[calls.size()][turns];
        for (int turn = Scale.tiny() ? 0 : -WARMING_TURNS; turn < turns; turn++) {
            for (int i = 0; i < times.length; i++) {
                long start = System.nanoTime();
                int count = 0;
                do {
                    calls.get(i).run();
                    count++;
                } while (!Scale.tiny() && System.nanoTime() - start < TURN_NANOS);
                times[i][Math.max(0, turn)] = (System.nanoTime() - start) / 1e6 / count;
            }
        }
        return Arrays.stream(times)
                .mapToDouble(each -> Arrays.stream(each).sorted().toArray()[turns / 2])
                .toArray();
    }
}
