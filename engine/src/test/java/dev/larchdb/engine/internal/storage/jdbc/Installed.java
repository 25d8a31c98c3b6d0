package dev.larchdb.engine.internal.storage.jdbc;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Debian's PostgreSQL and PgBouncer. They refuse to run as root, who therefore runs them as {@code postgres}. */
final class Installed {
    private static final boolean ROOT = System.getProperty("user.name").equals("root");

    private Installed() {}

    static ProcessBuilder command(String program, Object... arguments) {
        File[] versions = new File("/usr/lib/postgresql").listFiles();
        Optional<Path> found = Stream.concat(
                        Stream.ofNullable(versions).flatMap(Arrays::stream).map(version -> Path.of(version + "/bin")),
                        Stream.of(Path.of("/usr/sbin")))
                .map(directory -> directory.resolve(program))
                .filter(Files::isExecutable)
                .max(Comparator.naturalOrder());
        String missing = "There is no " + program + ". Install Debian's postgresql and pgbouncer.";
        assumeTrue(found.isPresent() || "true".equals(System.getenv("CI")), missing);
        List<String> command = new ArrayList<>(
                ROOT ? List.of("setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups") : List.of());
        command.add(found.orElseThrow(() -> new AssertionError(missing)).toString());
        Stream.of(arguments).map(Object::toString).forEach(command::add);
        return new ProcessBuilder(command).directory(new File("/")).redirectErrorStream(true);
    }

    static void run(String program, Object... arguments) throws IOException, InterruptedException {
        Process process = command(program, arguments).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        assertThat(process.waitFor()).as("%s: %s", program, output).isZero();
    }

    /** Makes a temporary directory in which the programs may write. */
    static Path directory() throws IOException {
        command("initdb");
        Path directory = Files.createTempDirectory("larch-server");
        if (ROOT) {
            Files.setOwner(
                    directory,
                    directory.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("postgres"));
        }
        return directory;
    }

    static void remove(Path directory) throws IOException {
        try (Stream<Path> files = Files.walk(directory)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        }
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
            return socket.getLocalPort();
        }
    }
}
