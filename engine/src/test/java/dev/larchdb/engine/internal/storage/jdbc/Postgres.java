package dev.larchdb.engine.internal.storage.jdbc;

import dev.larchdb.engine.LarchOptions;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Comparator;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** A set of tables of its own, on the one real PostgreSQL that the tests start and that ends with their JVM. */
public final class Postgres {
    private static final AtomicInteger PREFIXES = new AtomicInteger();
    private static Path data;
    private static EmbeddedPostgres server;

    private final String prefix = "t" + PREFIXES.incrementAndGet() + "_";

    public static synchronized String url() {
        if (server == null) {
            try {
                data = Files.createTempDirectory("larch-postgres");
                start(0);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            Runtime.getRuntime().addShutdownHook(new Thread(Postgres::remove));
        }
        return server.getJdbcUrl("postgres", "postgres");
    }

    static String url(int port) {
        return "jdbc:postgresql://127.0.0.1:" + port + "/postgres?user=postgres";
    }

    public static synchronized int port() {
        url();
        return server.getPort();
    }

    private static void start(int port) throws IOException {
        server = EmbeddedPostgres.builder()
                .setPort(port)
                .setDataDirectory(data)
                .setCleanDataDirectory(false)
                .setRegisterShutdownHook(false)
                .setPGStartupWait(Duration.ofMinutes(2))
                .setServerConfig("synchronous_commit", "on")
                .setServerConfig("listen_addresses", "localhost")
                .start();
    }

    public static synchronized void restart() throws IOException {
        server.close();
        start(server.getPort());
    }

    /** Ends the server with no checkpoint, so that it comes back through recovery from its write-ahead log. */
    public static synchronized void crash() throws IOException, InterruptedException {
        Path lock = data.resolve("postmaster.pid");
        new ProcessBuilder("sh", "-c", "kill -QUIT " + Files.readAllLines(lock).get(0))
                .start()
                .waitFor();
        while (Files.exists(lock)) {
            Thread.sleep(10);
        }
        restart();
    }

    private static synchronized void remove() {
        try {
            server.close();
            try (Stream<Path> files = Files.walk(data)) {
                files.sorted(Comparator.reverseOrder())
                        .forEach(file -> file.toFile().delete());
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public String prefix() {
        return prefix;
    }

    public LarchOptions options() {
        return LarchOptions.jdbc(url()).tablePrefix(prefix);
    }

    public JdbcStorage.Settings settings() {
        return new JdbcStorage.Settings(Connector.to(url()), prefix, Duration.ofMinutes(5));
    }

    /** Runs a statement in which <code>{}</code> is the prefix, and returns its first number or its count of rows. */
    public long sql(String text) {
        return sql(url(), text.replace("{}", prefix));
    }

    static long sql(String url, String text) {
        try (Connection connection = DriverManager.getConnection(url);
                Statement statement = connection.createStatement()) {
            if (!statement.execute(text)) {
                return statement.getUpdateCount();
            }
            return statement.getResultSet().next() ? statement.getResultSet().getLong(1) : 0;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    public long tables() {
        return sql("SELECT count(*) FROM pg_tables WHERE starts_with(tablename, '{}')");
    }
}
