package dev.larchdb.project;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.engine.LarchDatabase;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.util.FileSystemUtils;

/** Starts Larch in class loaders of their own, from the present classes, the released jars and a later version. */
class MixedJarsTest {
    private static final Path ENGINE = Release.presentOf(LarchDatabase.class);
    private static final Path SPRING = Release.presentOf(LarchMappingContext.class);
    private static final String ADVICE = "Give all dev.larchdb dependencies the same version";

    @TempDir
    Path temp;

    @Test
    void jarsOfOneVersionStartEvenIfOneIsThereTwice() throws Exception {
        Path copy = temp.resolve("copy");
        FileSystemUtils.copyRecursively(SPRING, copy);

        assertThat(open(ENGINE, SPRING, copy)).isNotNull();
        assertThat(map(ENGINE, SPRING, copy)).isNotNull();
    }

    @Test
    void theEngineRefusesTheReleasedSpringJar() {
        Path released = Release.autoconfigure();
        assertThatThrownBy(() -> open(ENGINE, released))
                .rootCause()
                .hasMessageContainingAll("the first release in", released.toString(), ENGINE.toString(), ADVICE);
    }

    @Test
    void theSpringJarRefusesTheReleasedEngine() {
        Path released = Release.engine();
        assertThatThrownBy(() -> map(released, SPRING))
                .cause()
                .hasMessageContainingAll(released.toString(), SPRING.toString(), ADVICE);
    }

    @Test
    void aSecondEngineIsRefusedWhicheverComesFirst() {
        Path released = Release.engine();
        assertThatThrownBy(() -> open(ENGINE, released)).rootCause().hasMessageContainingAll(released + "", ADVICE);
        assertThatThrownBy(() -> map(released, ENGINE, SPRING))
                .rootCause()
                .hasMessageContainingAll(released + "", ADVICE);
    }

    @Test
    void aLaterVersionIsRefusedByItsNumber() throws IOException {
        Path later = temp.resolve("later");
        FileSystemUtils.copyRecursively(SPRING, later);
        Files.writeString(later.resolve("dev/larchdb/autoconfigure/version.txt"), "9.1.0\n");

        assertThatThrownBy(() -> open(ENGINE, later))
                .rootCause()
                .hasMessageContainingAll("9.1.0 in", later.toString(), ADVICE)
                .hasMessageNotContaining("${");
    }

    private static Object open(Path... jars) throws Exception {
        try (URLClassLoader loader = loader(jars);
                AutoCloseable db = (AutoCloseable) loader.loadClass(LarchDatabase.class.getName())
                        .getMethod("inMemory")
                        .invoke(null)) {
            return db;
        }
    }

    private static Object map(Path... jars) throws Exception {
        try (URLClassLoader loader = loader(jars)) {
            return loader.loadClass(LarchMappingContext.class.getName())
                    .getConstructor()
                    .newInstance();
        }
    }

    static URLClassLoader loader(Path... jars) throws IOException {
        List<URL> urls = new ArrayList<>();
        for (Path jar : jars) {
            urls.add(jar.toUri().toURL());
        }
        for (String library : Release.libraries()) {
            urls.add(new File(library).toURI().toURL());
        }
        return new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }
}
