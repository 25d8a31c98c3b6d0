package dev.larchdb.project;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** The released jars, which {@code .ci/release} builds. A test that lacks them is skipped, except in CI. */
public final class Release {
    private Release() {}

    public static Path engine() {
        return jar("larch-engine.jar");
    }

    public static Path autoconfigure() {
        return jar("larch-spring-boot-autoconfigure.jar");
    }

    /** Returns the jar or the directory from which the present version of a class was loaded. */
    static Path presentOf(Class<?> type) {
        return Path.of(URI.create(
                type.getProtectionDomain().getCodeSource().getLocation().toString()));
    }

    /** Returns the jars of the tests' class path, without Larch's own. */
    static List<String> libraries() {
        return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry ->
                        entry.endsWith(".jar") && !new File(entry).getName().startsWith("larch-"))
                .toList();
    }

    private static Path jar(String name) {
        Path jar = Path.of("../target/release", name).toAbsolutePath().normalize();
        String advice = "Run .ci/release to build " + jar;
        assumeTrue(Files.exists(jar) || Boolean.parseBoolean(System.getenv("CI")), advice);
        assertThat(jar).as(advice).exists();
        return jar;
    }
}
