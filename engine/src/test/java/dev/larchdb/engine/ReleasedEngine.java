package dev.larchdb.engine;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Runs test code on the released engine, in a class loader of its own. A test that lacks it is skipped, except in CI. */
public final class ReleasedEngine {
    private static final Path JAR = Path.of("../target/release/larch-engine.jar");

    private ReleasedEngine() {}

    public static void assumeBuilt() {
        assumeTrue(Files.exists(JAR) || "true".equals(System.getenv("CI")), "Run .ci/release to build " + JAR);
    }

    /** Returns a loader of the tests' class path, with the released engine in place of the present one. */
    public static URLClassLoader loader() throws IOException {
        List<URL> path = new ArrayList<>(List.of(JAR.toUri().toURL()));
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            if (!Path.of(entry).endsWith("target/classes")) {
                path.add(Path.of(entry).toUri().toURL());
            }
        }
        return new URLClassLoader(path.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
    }

    /** Makes a test class's twin in such a loader. It can be used through the JDK's interfaces only. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
    public static <T> T twinOf(Class<?> type, ClassLoader loader) throws ReflectiveOperationException {
        Constructor<?> constructor = loader.loadClass(type.getName()).getDeclaredConstructor();
        constructor.setAccessible(true);
        return (T) constructor.newInstance();
    }
}
