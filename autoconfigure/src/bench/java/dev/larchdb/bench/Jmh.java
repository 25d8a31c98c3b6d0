package dev.larchdb.bench;

import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs one benchmark on one store, in a JVM of its own: 15 s to warm up, then 8 s to measure. */
final class Jmh {
    static final String HEAP = "-Xmx4g";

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

    Result run(Class<?> type, String method, Map<String, ?> parameters) throws RunnerException {
        return run(type, method, parameters, 1);
    }

    Result run(Class<?> type, String method, Map<String, ?> parameters, int threads) throws RunnerException {
        boolean tiny = Scale.tiny();
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(type.getName() + "." + method + "$")
                .threads(threads)
                .forks(tiny ? 0 : 1)
                .warmupIterations(tiny ? 0 : 1)
                .warmupTime(TimeValue.seconds(Long.getLong("bench.warmup", 15)))
                .measurementIterations(1)
                .measurementTime(TimeValue.milliseconds(tiny ? 20 : 8000))
                .timeUnit(TimeUnit.MICROSECONDS)
                .addProfiler(GCProfiler.class)
                .jvmArgsAppend(
                        "-D" + Scale.WORK_PROPERTY + "=" + System.getProperty(Scale.WORK_PROPERTY),
                        "-Xms4g",
                        HEAP,
                        // Otherwise the first use of each page of the heap is timed, which is slow in a virtual
                        // machine.
                        "-XX:+AlwaysPreTouch")
                .verbosity(VerboseMode.SILENT)
                .shouldFailOnError(true);
        parameters.forEach((name, value) -> options.param(name, value.toString()));
        Result result = new Result(new Runner(options.build()).runSingle());
        System.out.printf(
                "%s.%s %s x%d: %.3f us%n", type.getSimpleName(), method, parameters, threads, result.micros());
        return result;
    }
}
