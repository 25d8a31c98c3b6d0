package dev.larchdb.engine.internal.storage.jdbc;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A real primary and its streaming standby, behind one address that follows the primary. */
public final class Replicated implements AutoCloseable {
    private final Path directory = Installed.directory();
    private final List<Server> servers = new CopyOnWriteArrayList<>();
    private final Relay address;
    private final Thread onExit = new Thread(this::end);
    private Server primary = new Server();
    private Server standby;

    /** One server, with a directory and a port of its own. */
    public final class Server {
        private final int port = Installed.freePort();
        private final Path data = directory.resolve("data" + servers.size());

        private Server() throws IOException {
            servers.add(this);
        }

        public void start() throws IOException, InterruptedException {
            Installed.run("pg_ctl", "start", "-D", data, "-l", data + ".log", "-o", "-p " + port);
        }

        public void stop() throws IOException, InterruptedException {
            end("fast");
        }

        public void crash() throws IOException, InterruptedException {
            end("immediate");
        }

        private void end(String mode) throws IOException, InterruptedException {
            if (Files.exists(data.resolve("postmaster.pid"))) {
                Installed.run("pg_ctl", "stop", "-D", data, "-m", mode);
            }
        }

        public long sql(String text) {
            return Postgres.sql(Postgres.url(port), text);
        }

        /** Changes a setting for all sessions, the open ones too. */
        public void set(String name, String value) throws InterruptedException {
            sql("ALTER SYSTEM SET " + name + " = '" + value + "'");
            sql("SELECT pg_reload_conf()::int");
            await("SELECT (current_setting('" + name + "') = '" + value + "')::int");
        }

        public void await(String count) throws InterruptedException {
            while (sql(count) == 0) {
                Thread.sleep(10);
            }
        }
    }

    public Replicated() throws IOException, InterruptedException {
        Installed.run("initdb", "-D", primary.data, "-U", "postgres", "-A", "trust", "-N", "--wal-segsize=1");
        Files.writeString(primary.data.resolve("postgresql.conf"), """
                listen_addresses = '127.0.0.1'
                unix_socket_directories = ''
                shared_buffers = 16MB
                fsync = off
                wal_keep_size = 256MB
                wal_retrieve_retry_interval = 50ms
                synchronous_standby_names = '*'
                """, StandardOpenOption.APPEND);
        Runtime.getRuntime().addShutdownHook(onExit);
        primary.start();
        address = new Relay(primary.port);
    }

    public Relay address() {
        return address;
    }

    public Server primary() {
        return primary;
    }

    public Server standby() {
        return standby;
    }

    /** Ends all other servers, and gives the primary a new synchronous standby. */
    public void newStandby() throws IOException, InterruptedException {
        for (Server server : servers) {
            if (!server.equals(primary)) {
                server.crash();
            }
        }
        primary.set("synchronous_standby_names", "*");
        standby = new Server();
        Installed.run("pg_basebackup", "-D", standby.data, "-d", source(), "-R", "-N", "-c", "fast", "-X", "fetch");
        standby.start();
        awaitStandby();
    }

    private String source() {
        return "host=127.0.0.1 user=postgres port=" + primary.port;
    }

    public void awaitStandby() throws InterruptedException {
        primary.await("SELECT count(*) FROM pg_stat_replication WHERE sync_state = 'sync'");
    }

    /** Makes the standby the primary, and leads new connections there. Commits wait until it has a standby. */
    public void promote() throws IOException, InterruptedException {
        Installed.run("pg_ctl", "promote", "-D", standby.data);
        Server old = primary;
        primary = standby;
        standby = old;
        address.moveTo(primary.port);
    }

    /** Promotes the standby, which is stopped, with only what it had then, and lets it commit alone. */
    public void failOverToStoppedStandby() throws IOException, InterruptedException {
        primary.crash();
        standby.start();
        standby.set("synchronous_standby_names", "");
        promote();
    }

    /** Shuts the primary down in order, promotes the standby, and has the old primary follow it. */
    public void switchOver() throws IOException, InterruptedException {
        primary.stop();
        promote();
        Files.writeString(standby.data.resolve("standby.signal"), "");
        Files.writeString(
                standby.data.resolve("postgresql.auto.conf"),
                "primary_conninfo = '" + source() + "'\n",
                StandardOpenOption.APPEND);
        standby.start();
        awaitStandby();
    }

    /** Leads new connections to the standby, as an address does that is moved too late. */
    public void leadToStandby() {
        address.moveTo(standby.port);
    }

    public void leadToPrimary() {
        address.moveTo(primary.port);
    }

    @Override
    public void close() throws IOException {
        address.close();
        Runtime.getRuntime().removeShutdownHook(onExit);
        end();
    }

    private void end() {
        try {
            for (Server server : servers) {
                server.crash();
            }
            Installed.remove(directory);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
