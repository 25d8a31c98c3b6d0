package dev.larchdb.bench;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.UUID;
import java.util.stream.Stream;

/** One PostgreSQL server on this machine for all the forks of a run. Its commits wait for the disk. */
public final class Postgres {
    private static final String PORT_FILE = "postgres.port";
    private static final String MARKER = "database";

    private Postgres() {}

    static EmbeddedPostgres start() throws IOException, SQLException {
        // These directories stand for the databases of an earlier section's server, which went with it.
        try (Stream<Path> directories = Files.list(Scale.work())) {
            directories.filter(each -> Files.exists(each.resolve(MARKER))).forEach(Scale::delete);
        }
        EmbeddedPostgres server = EmbeddedPostgres.builder()
                .setPGStartupWait(Duration.ofMinutes(2))
                .setServerConfig("listen_addresses", "localhost")
                .setServerConfig("fsync", "on")
                .setServerConfig("synchronous_commit", "on")
                .setServerConfig("shared_buffers", "1GB")
                .start();
        Files.writeString(Scale.work().resolve(PORT_FILE), String.valueOf(server.getPort()));
        try (Connection connection = DriverManager.getConnection(url("postgres"));
                Statement statement = connection.createStatement();
                ResultSet fsync = statement.executeQuery("show fsync")) {
            Scale.expect("fsync", (fsync.next() && fsync.getString(1).equals("on")) ? 1 : 0, 1);
        }
        return server;
    }

    /**
     * Returns the URL of a new database that stands for a directory. If the directory is a copy of one that had a
     * database, the new database is a copy of that.
     */
    public static String databaseFor(Path directory) {
        Path marker = directory.resolve(MARKER);
        String name = "d" + UUID.randomUUID().toString().replace("-", "");
        try {
            String template = Files.exists(marker) ? Files.readString(marker) : "template0";
            execute("postgres", "create database " + name + " template " + template);
            execute(name, "vacuum analyze");
            Files.writeString(marker, name);
            return url(name);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    private static void execute(String database, String sql) throws IOException, SQLException {
        try (Connection connection = DriverManager.getConnection(url(database));
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    private static String url(String database) throws IOException {
        return "jdbc:postgresql://localhost:" + Files.readString(Scale.work().resolve(PORT_FILE)) + "/" + database
                + "?user=postgres&reWriteBatchedInserts=true";
    }
}
