package dev.larchdb.engine.internal.jars;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.larchdb.engine.error.LarchException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLConnection;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;

/**
 * Refuses jars of different versions, since each uses the internals of the other.
 *
 * <p>A jar is found by a class that it has always had, and states its version in a {@code version.txt} beside that
 * class. The first release has no such file. This class may run beside that release, so it uses nothing newer.
 */
public final class JarVersions {
    /** A constant, so that a jar which finds no engine of its own can still give it. */
    public static final String ADVICE = "Give all dev.larchdb dependencies the same version, and keep one copy of each."
            + " 'mvn dependency:tree' shows where each comes from.";

    private static volatile boolean engineChecked;

    private JarVersions() {}

    /** Checks the engine's own class path, once. */
    public static void requireOne() {
        if (!engineChecked) {
            requireOne(
                    Objects.requireNonNullElse(JarVersions.class.getClassLoader(), ClassLoader.getSystemClassLoader()));
            engineChecked = true;
        }
    }

    public static void requireOne(ClassLoader loader) {
        Map<String, String> versions = new LinkedHashMap<>();
        try {
            find(loader, "dev/larchdb/engine/", "LarchDatabase.class", versions);
            find(loader, "dev/larchdb/autoconfigure/", "LarchAutoConfiguration.class", versions);
        } catch (IOException e) {
            throw new UncheckedIOException("The versions of Larch's jars cannot be read.", e);
        }
        if (Set.copyOf(versions.values()).size() > 1) {
            StringJoiner found = new StringJoiner(", and ");
            versions.forEach((jar, version) -> found.add(version + " in " + jar));
            throw new LarchException("The class path mixes versions of Larch: " + found + ". " + ADVICE);
        }
    }

    private static void find(ClassLoader loader, String folder, String landmark, Map<String, String> versions)
            throws IOException {
        Map<String, String> stated = new HashMap<>();
        for (URL file : Collections.list(loader.getResources(folder + "version.txt"))) {
            stated.put(jarOf(file, folder), read(file));
        }
        // A build tool may keep resources apart from classes, so a version that is stated elsewhere counts too.
        List<URL> classes = Collections.list(loader.getResources(folder + landmark));
        versions.putAll(stated);
        if (classes.stream().map(each -> jarOf(each, folder)).distinct().count() > stated.size()) {
            classes.forEach(each -> versions.putIfAbsent(jarOf(each, folder), "the first release"));
        }
    }

    private static String jarOf(URL resource, String folder) {
        String url = resource.toString();
        return url.substring(0, Math.max(0, url.lastIndexOf(folder))).replaceAll("^(jar:)?(file:)?|!?/$", "");
    }

    private static String read(URL file) throws IOException {
        URLConnection connection = file.openConnection();
        // A cached connection would keep the jar open for good.
        connection.setUseCaches(false);
        try (InputStream in = connection.getInputStream()) {
            return new String(in.readAllBytes(), UTF_8).strip();
        }
    }
}
