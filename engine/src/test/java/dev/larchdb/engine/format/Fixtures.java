package dev.larchdb.engine.format;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.LarchOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** The fixtures of format 1. The release wrote them, and tests open only copies. */
final class Fixtures {
    static final Path FORMAT_1 = Path.of("src/test/resources/format/1");

    /** Keeps a fixture's history readable however old it gets. */
    static final Duration FOR_EVER = Duration.ofDays(365_000);

    private Fixtures() {}

    static LarchOptions options(Path directory) {
        return LarchOptions.at(directory).durability(Durability.ASYNC).historyRetention(FOR_EVER);
    }

    static void copy(Path from, Path to) throws IOException {
        Files.createDirectories(to);
        for (Path file : dataFiles(from)) {
            Files.copy(file, to.resolve(file.getFileName()));
        }
    }

    /** Returns the files of a database by name, without those that only an open one has. */
    static List<Path> dataFiles(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            return files.filter(file -> !file.endsWith("larch.lock") && !file.endsWith("larch.reserve"))
                    .sorted()
                    .toList();
        }
    }
}
