package dev.larchdb.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The web service of {@code src/service} in a JVM of its own, which listens on the loopback. */
final class ServiceProcess implements AutoCloseable {
    private static final Pattern PORT = Pattern.compile("(?m)^port: (\\d+)\\R");

    final String title;
    private final Path log;
    private final Process process;
    private int port;

    ServiceProcess(String title, String store, String property) throws IOException {
        Path target = Path.of("target", "service-" + store).toAbsolutePath();
        Path directory = Scale.newDirectory();
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-Xmx512m"));
        if (Scale.tiny()) {
            command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
        }
        command.addAll(List.of(
                "-cp",
                target.resolve("classes") + File.pathSeparator + Files.readString(target.resolve("jars.txt")),
                "service.Application",
                "--server.address=127.0.0.1",
                "--server.port=0",
                "--server.tomcat.max-keep-alive-requests=-1",
                "--" + property));
        this.title = title;
        this.log = directory.resolve("output");
        this.process = new ProcessBuilder(command)
                .directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(log.toFile())
                .start();
    }

    void awaitStart() throws IOException, InterruptedException {
        while (port == 0) {
            Matcher said = PORT.matcher(output());
            if (said.find()) {
                port = Integer.parseInt(said.group(1));
            } else if (process.isAlive()) {
                Thread.sleep(100);
            } else {
                throw new IllegalStateException(title + " did not start:\n" + output());
            }
        }
    }

    /** Sends a request, with some JSON unless that is empty, and fails unless it is answered with 200. */
    String call(String method, String path, String json) {
        try {
            HttpURLConnection connection = (HttpURLConnection)
                    URI.create("http://127.0.0.1:" + port + path).toURL().openConnection(Proxy.NO_PROXY);
            connection.setRequestMethod(method);
            connection.setRequestProperty("Accept", "application/json");
            if (!json.isEmpty()) {
                connection.setRequestProperty("Content-Type", "application/json");
                connection.setDoOutput(true);
                try (OutputStream out = connection.getOutputStream()) {
                    out.write(json.getBytes(UTF_8));
                }
            }
            if (connection.getResponseCode() != HttpURLConnection.HTTP_OK) {
                throw new IllegalStateException(
                        title + " answers " + path + " with " + connection.getResponseCode() + ":\n" + output());
            }
            try (InputStream in = connection.getInputStream()) {
                return new String(in.readAllBytes(), UTF_8);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    long pid() {
        return process.pid();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    private String output() throws IOException {
        return new String(Files.readAllBytes(log), UTF_8);
    }
}
