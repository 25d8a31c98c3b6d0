package dev.larchdb.bench;

import dev.larchdb.bench.tracks.Stores;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs each benchmark in a JVM of its own: 15 s to warm up, then 6 s to measure. */
final class Jmh {
    private static final int MEASURED_MILLIS = 6000;
    private static final int SLICES = 12;

    /** A benchmark's result, with its time in microseconds. */
    record Result(RunResult run) {
        double micros() {
            return run.getPrimaryResult().getScore();
        }

        double allocatedBytes() {
            boolean counted = run.getSecondaryResults().containsKey("entities");
            return counted ? score("bytes") / score("entities") : score("gc.alloc.rate.norm");
        }

        private double score(String name) {
            return run.getSecondaryResults().get(name).getScore();
        }

        double percentile(String method, double percent) {
            return run.getSecondaryResults().get(method).getStatistics().getPercentile(percent);
        }
    }

    /** A benchmark with its parameters. */
    record Case(Class<?> type, String method, Map<String, ?> parameters, int threads) {
        Case(Class<?> type, String method, Map<String, ?> parameters) {
            this(type, method, parameters, 1);
        }

        boolean isOfRelease() {
            return Stores.LARCH_RELEASE.name().equals(parameters.get("store"));
        }
    }

    Result run(Case alone) {
        return run(alone, options(alone, 1, List.of()));
    }

    /** Runs one benchmark on each of some stores, in turns. */
    List<Result> compare(Class<?> type, String method, List<String> stores) {
        return inTurns(stores.stream()
                .map(store -> new Case(type, method, Map.of("store", store)))
                .toList());
    }

    /** Measures cases in alternating slices of time, so that their ratios hold whatever else the host is doing. */
    List<Result> inTurns(List<Case> cases) {
        if (Scale.tiny()) {
            return cases.stream().map(this::run).toList();
        }
        Path turns = Scale.newDirectory();
        try {
            Files.createFile(turns.resolve("0"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        List<CompletableFuture<Result>> results = new ArrayList<>();
        for (Case each : cases) {
            List<String> flags = List.of(
                    "-D" + Turns.DIRECTORY + "=" + turns,
                    "-D" + Turns.PLACE + "=" + results.size(),
                    "-D" + Turns.NEXT + "=" + (results.size() + 1) % cases.size());
            ChainedOptionsBuilder options = options(each, SLICES, flags).addProfiler(Turns.class);
            results.add(CompletableFuture.supplyAsync(() -> run(each, options), work -> new Thread(work).start())
                    .whenComplete((result, failure) -> {
                        if (failure != null) {
                            Scale.delete(turns);
                        }
                    }));
        }
        CompletableFuture.allOf(results.toArray(CompletableFuture<?>[]::new)).join();
        return results.stream().map(CompletableFuture::join).toList();
    }

    private static ChainedOptionsBuilder options(Case each, int slices, List<String> more) {
        boolean tiny = Scale.tiny();
        List<String> flags = new ArrayList<>(more);
        flags.add("-D" + Scale.WORK_PROPERTY + "=" + Scale.work());
        flags.add("-D" + Scale.TINY_PROPERTY + "=" + tiny);
        if (!tiny) {
            // Without the last flag the first use of each page of the heap is timed, which is slow in a virtual
            // machine.
            flags.addAll(List.of("-Xms3g", "-Xmx3g", "-XX:+AlwaysPreTouch"));
        }
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(each.type.getName() + "." + each.method + "$")
                .threads(each.threads)
                .forks(tiny ? 0 : 1)
                .warmupIterations(tiny ? 0 : 1)
                .warmupTime(TimeValue.seconds(Long.getLong("bench.warmup", 15)))
                .measurementIterations(slices)
                .measurementTime(TimeValue.milliseconds(tiny ? 20 : MEASURED_MILLIS / slices))
                .timeUnit(TimeUnit.MICROSECONDS)
                .addProfiler(GCProfiler.class)
                .jvmArgsAppend(flags.toArray(String[]::new))
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true);
        each.parameters.forEach((name, value) -> options.param(name, value.toString()));
        return each.isOfRelease() ? options.forks(1).jvm("./java-on-release") : options;
    }

    private static Result run(Case each, ChainedOptionsBuilder options) {
        try {
            Result result = new Result(new Runner(options.build()).runSingle());
            System.out.printf(
                    "%s.%s %s x%d: %.3f us%n",
                    each.type.getSimpleName(), each.method, each.parameters, each.threads, result.micros());
            return result;
        } catch (RunnerException e) {
            throw new IllegalStateException(each + " failed.", e);
        }
    }
}
