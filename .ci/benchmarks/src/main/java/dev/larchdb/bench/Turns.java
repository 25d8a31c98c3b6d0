package dev.larchdb.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.openjdk.jmh.infra.BenchmarkParams;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.profile.InternalProfiler;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.results.Result;

/**
 * Lets several JVMs run their iterations in turn, so that a machine whose speed drifts slows them all alike. The turn is
 * a file named after a JVM's place, in a directory that is removed if one of them fails.
 */
public final class Turns implements InternalProfiler {
    static final String DIRECTORY = "bench.turns";
    static final String PLACE = "bench.place";
    static final String NEXT = "bench.next";

    @Override
    public String getDescription() {
        return "Waits for this JVM's turn";
    }

    @Override
    public void beforeIteration(BenchmarkParams benchmark, IterationParams iteration) {
        Path mine = turn(PLACE);
        while (!Files.exists(mine)) {
            if (!Files.exists(mine.getParent())) {
                throw new IllegalStateException("A benchmark that takes turns with this one has failed.");
            }
            LockSupport.parkNanos(20_000_000);
        }
    }

    @Override
    public Collection<? extends Result<?>> afterIteration(
            BenchmarkParams benchmark, IterationParams iteration, IterationResult result) {
        try {
            Files.move(turn(PLACE), turn(NEXT));
            return List.of();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static Path turn(String property) {
        return Path.of(System.getProperty(DIRECTORY), System.getProperty(property));
    }
}
