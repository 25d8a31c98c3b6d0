package dev.larchdb.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.larchdb.bench.tracks.Opening;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** The time from launching a JVM to the first query's answer, for one application on each store, and its jars. */
final class Startup {
    private static final List<String> STORES = List.of("larch", "jpa");

    private Startup() {}

    static void measure(Jmh unused, Report report) throws IOException, InterruptedException {
        int runs = Scale.tiny() ? 1 : 25;
        double[][] seconds = new double[2][runs];
        List<Path> directories = List.of(Scale.newDirectory(), Scale.newDirectory());
        for (int run = Scale.tiny() ? 0 : -1; run < runs; run++) {
            for (int store = 0; store < 2; store++) {
                // The first launch creates the data, and the next one overwrites its time.
                seconds[store][Math.max(0, run)] = launch(STORES.get(store), directories.get(store));
            }
        }
        report.table("Start-up to the first query", "Median, s", "Jars", "Their size, MB");
        for (int store = 0; store < 2; store++) {
            Arrays.sort(seconds[store]);
            List<File> jars = Arrays.stream(jars(STORES.get(store)).split(File.pathSeparator))
                    .map(File::new)
                    .toList();
            double size = jars.stream().mapToLong(File::length).sum() / (double) (1 << 20);
            report.row(store == 0 ? "Larch" : "JPA on H2", seconds[store][runs / 2], jars.size(), size);
        }
        report.row("Larch's share", Report.figure(100 * seconds[0][runs / 2] / seconds[1][runs / 2]) + "%", "", "");

        double[] open = Opening.medians(100_000, 1_000_000);
        report.table("Opening after a clean close", "100,000 tracks, µs", "1,000,000");
        report.row("median", open[0], Report.figure(open[1]) + " (" + Report.times(open[1] / open[0]) + ")");
    }

    private static double launch(String store, Path directory) throws IOException, InterruptedException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        String classPath = target(store).resolve("classes") + File.pathSeparator + jars(store);
        long start = System.nanoTime();
        Process process = new ProcessBuilder(java, "-cp", classPath, "startup.Application")
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .start();
        String answer = process.inputReader(UTF_8)
                .lines()
                .filter(line -> line.startsWith("answer: "))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("The application on " + store + " gave no answer."));
        double seconds = (System.nanoTime() - start) / 1e9;
        process.getInputStream().readAllBytes();
        process.waitFor();
        Scale.agree("startup", store, answer);
        return seconds;
    }

    private static String jars(String store) throws IOException {
        return Files.readString(target(store).resolve("jars.txt"));
    }

    private static Path target(String store) {
        return Path.of("target", "startup-" + store).toAbsolutePath();
    }
}
