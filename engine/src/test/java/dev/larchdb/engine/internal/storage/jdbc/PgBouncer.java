package dev.larchdb.engine.internal.storage.jdbc;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A real PgBouncer in transaction mode, which shares two connections to a server among all its clients. */
public final class PgBouncer implements AutoCloseable {
    private final int port = Installed.freePort();
    private final Path directory = Installed.directory();
    private final Process process;

    public PgBouncer(int server) throws IOException, InterruptedException {
        Path settings = Files.writeString(directory.resolve("pgbouncer.ini"), """
                [databases]
                postgres = host=127.0.0.1 port=%d user=postgres
                [pgbouncer]
                listen_addr = 127.0.0.1
                listen_port = %d
                unix_socket_dir =
                auth_type = any
                pool_mode = transaction
                default_pool_size = 2
                server_round_robin = 1
                server_login_retry = 1
                ignore_startup_parameters = extra_float_digits
                """.formatted(server, port));
        Path log = directory.resolve("log");
        process = Installed.command("pgbouncer", settings)
                .redirectOutput(log.toFile())
                .start();
        while (!Files.readString(log).contains("process up")) {
            if (!process.isAlive()) {
                throw new IOException(Files.readString(log));
            }
            Thread.sleep(10);
        }
    }

    public String url() {
        return Postgres.url(port);
    }

    @Override
    public void close() throws IOException {
        process.destroyForcibly().onExit().join();
        Installed.remove(directory);
    }
}
