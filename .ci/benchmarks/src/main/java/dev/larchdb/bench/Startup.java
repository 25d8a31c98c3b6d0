package dev.larchdb.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.larchdb.bench.tracks.Opening;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The time from launching a JVM to the first query's answer, for one application on each store, and its jars. */
final class Startup {
    /** The application of one build, with the jars of one or more, and what it is launched with. */
    private record Launch(String title, List<String> builds, List<String> arguments) {}

    private static final List<Launch> LAUNCHES = List.of(
            new Launch("JPA on H2", List.of("jpa"), List.of()),
            new Launch("Larch", List.of("larch"), List.of()),
            new Launch("that JPA application on Larch", List.of("jpa", "larch"), List.of("--larch.jpa.enabled=true")));

    private Startup() {}

    static void measure(Jmh unused, Report report) throws IOException, InterruptedException {
        int runs = Scale.tiny() ? 1 : 25;
        double[][] seconds = new double[LAUNCHES.size()][runs];
        List<Path> directories =
                LAUNCHES.stream().map(launch -> Scale.newDirectory()).toList();
        for (int run = Scale.tiny() ? 0 : -1; run < runs; run++) {
            for (int store = 0; store < seconds.length; store++) {
                // The first launch creates the data, and the next one overwrites its time.
                seconds[store][Math.max(0, run)] = launch(LAUNCHES.get(store), directories.get(store));
            }
        }
        report.table("Start-up to the first query", "Median, s", "Of JPA on H2's", "Jars", "Their size, MB");
        for (int store = 0; store < seconds.length; store++) {
            Arrays.sort(seconds[store]);
            List<File> jars = jars(LAUNCHES.get(store)).stream().map(File::new).toList();
            double size = jars.stream().mapToLong(File::length).sum() / (double) (1 << 20);
            double median = seconds[store][runs / 2];
            String share = Report.figure(100 * median / seconds[0][runs / 2]) + "%";
            report.row(LAUNCHES.get(store).title, median, share, jars.size(), size);
        }

        double[] open = Opening.medians(100_000, 1_000_000);
        report.table("Opening after a clean close", "100,000 tracks, µs", "1,000,000");
        report.row("median", open[0], Report.figure(open[1]) + " (" + Report.times(open[1] / open[0]) + ")");
    }

    private static double launch(Launch launch, Path directory) throws IOException, InterruptedException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classPath = target(launch.builds.get(0)).resolve("classes")
                + File.pathSeparator
                + String.join(File.pathSeparator, jars(launch));
        List<String> command = new ArrayList<>(List.of(java, "-cp", classPath, "startup.Application"));
        command.addAll(launch.arguments);
        long start = System.nanoTime();
        Process process = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .start();
        String answer = process.inputReader(UTF_8)
                .lines()
                .filter(line -> line.startsWith("answer: "))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("No answer from " + launch.title + "."));
        double seconds = (System.nanoTime() - start) / 1e9;
        process.getInputStream().readAllBytes();
        process.waitFor();
        Scale.agree("startup", launch.title, answer);
        return seconds;
    }

    private static Set<String> jars(Launch launch) throws IOException {
        Set<String> jars = new LinkedHashSet<>();
        for (String build : launch.builds) {
            String classPath = Files.readString(target(build).resolve("jars.txt"));
            jars.addAll(List.of(classPath.split(File.pathSeparator)));
        }
        return jars;
    }

    private static Path target(String store) {
        return Path.of("target", "startup-" + store).toAbsolutePath();
    }
}
