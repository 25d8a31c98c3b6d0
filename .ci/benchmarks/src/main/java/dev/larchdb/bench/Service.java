package dev.larchdb.bench;

import static java.util.stream.Collectors.joining;

import dev.larchdb.bench.tracks.Stores;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** One web service under HTTP load, on each store. All run at once, and the load goes to one after the other. */
final class Service {
    private static final int CLIENTS = 8;
    private static final int WARMING_TURNS = 40;
    private static final int TURNS = 15;
    private static final int ALBUMS_PER_REQUEST = 100;

    private final int albums = Scale.of(10_000);
    private final int tracks = 10 * albums;

    private Service() {}

    static void measure(Jmh unused, Report report) throws IOException, InterruptedException, SQLException {
        // Otherwise only five of the clients would keep their connections.
        System.setProperty("http.maxConnections", String.valueOf(CLIENTS));
        String h2 = "spring.datasource.url=" + Stores.h2Url(Scale.newDirectory());
        try (ServiceProcess larch = new ServiceProcess("Larch, `async`", "larch", "larch.durability=async");
                ServiceProcess onH2 = new ServiceProcess("JPA on H2", "jpa", h2);
                ServiceProcess durable = new ServiceProcess("Larch, `sync`", "larch", "larch.durability=sync");
                EmbeddedPostgres unusedServer = Postgres.start()) {
            String url = Postgres.databaseFor(Scale.newDirectory());
            try (ServiceProcess onServer =
                            new ServiceProcess("JPA on PostgreSQL", "jpa", "spring.datasource.url=" + url);
                    Connection connection = DriverManager.getConnection(url);
                    Statement sql = connection.createStatement()) {
                Service load = new Service();
                List<ServiceProcess> all = List.of(larch, onH2, durable, onServer);
                for (ServiceProcess service : all) {
                    service.awaitStart();
                    load.fill(service);
                }
                sql.execute("analyze");
                load.compare(all, report);
                report.row("and the PostgreSQL server", "", "", megabytesOfServer(sql));
            }
        }
    }

    private void fill(ServiceProcess service) {
        SplittableRandom random = new SplittableRandom(1);
        for (int first = 0; first < albums; first += ALBUMS_PER_REQUEST) {
            String json = IntStream.range(first, first + ALBUMS_PER_REQUEST)
                    .mapToObj(number -> album(number, random))
                    .collect(joining(",", "[", "]"));
            Scale.expect(
                    "added tracks", Long.parseLong(service.call("POST", "/albums", json)), 10 * ALBUMS_PER_REQUEST);
        }
        String answers =
                Stream.generate(() -> request(service, 0, random)).limit(50).collect(joining());
        Scale.agree("service", service.title, answers);
    }

    private String album(int number, SplittableRandom random) {
        return Stream.generate(() -> "{\"name\": \"track %d\", \"composer\": \"composer-%d\", \"millis\": %d}"
                        .formatted(random.nextLong(), random.nextInt(albums), random.nextInt(600_000)))
                .limit(10)
                .collect(joining(",", "{\"title\": \"album " + number + "\", \"tracks\": [", "]}"));
    }

    private void compare(List<ServiceProcess> all, Report report) throws IOException {
        List<LongStream.Builder> times =
                all.stream().map(each -> LongStream.builder()).toList();
        long[] nanos = new long[all.size()];
        for (int turn = Scale.tiny() ? TURNS - 1 : -WARMING_TURNS; turn < TURNS; turn++) {
            for (int i = 0; i < all.size(); i++) {
                long start = System.nanoTime();
                List<long[]> taken = turn(all.get(i), turn);
                if (turn >= 0) {
                    nanos[i] += System.nanoTime() - start;
                    taken.stream().flatMapToLong(LongStream::of).forEach(times.get(i));
                }
            }
        }
        report.table(CLIENTS + " clients over HTTP", "Requests a second", "99th percentile, ms", "Resident, MB");
        for (int i = 0; i < all.size(); i++) {
            long[] sorted = times.get(i).build().sorted().toArray();
            report.row(
                    all.get(i).title,
                    sorted.length * 1e9 / nanos[i],
                    sorted[(int) (0.99 * sorted.length)] / 1e6,
                    megabytes(all.get(i).pid(), "Rss:"));
        }
    }

    /** Has each client send one request after the other for a second, and returns the time that each took. */
    private List<long[]> turn(ServiceProcess service, int turn) {
        long end = System.nanoTime() + (Scale.tiny() ? 200_000_000 : 1_000_000_000);
        List<CompletableFuture<long[]>> clients = new ArrayList<>();
        for (int i = 0; i < CLIENTS; i++) {
            int client = i;
            SplittableRandom random = new SplittableRandom((long) turn * CLIENTS + client);
            clients.add(CompletableFuture.supplyAsync(
                    () -> {
                        LongStream.Builder times = LongStream.builder();
                        do {
                            long start = System.nanoTime();
                            request(service, client, random);
                            times.add(System.nanoTime() - start);
                        } while (System.nanoTime() - end < 0);
                        return times.build().toArray();
                    },
                    work -> new Thread(work).start()));
        }
        return clients.stream().map(CompletableFuture::join).toList();
    }

    /** Sends one request of the mix. No two clients change the same track. */
    private String request(ServiceProcess service, int client, SplittableRandom random) {
        return switch (random.nextInt(10)) {
            case 0, 1 -> service.call("GET", "/tracks?composer=composer-" + random.nextInt(albums), "");
            case 2, 3 -> service.call("GET", "/albums/" + (1 + random.nextInt(albums)) + "/tracks", "");
            case 4 -> {
                int id = 1 + client + CLIENTS * random.nextInt(tracks / CLIENTS);
                yield service.call("PUT", "/tracks/" + id + "/millis", String.valueOf(random.nextInt(600_000)));
            }
            default -> service.call("GET", "/tracks/" + (1 + random.nextInt(tracks)), "");
        };
    }

    /** Adds up the server's processes, so that the memory which they share counts once. */
    private static double megabytesOfServer(Statement sql) throws IOException, SQLException {
        try (ResultSet backend = sql.executeQuery("select pg_backend_pid()")) {
            backend.next();
            ProcessHandle server = ProcessHandle.of(backend.getLong(1))
                    .flatMap(ProcessHandle::parent)
                    .orElseThrow();
            double sum = megabytes(server.pid(), "Pss:");
            for (ProcessHandle child : server.children().toList()) {
                double own = megabytes(child.pid(), "Pss:");
                // A worker may have ended since it was listed.
                sum += Double.isNaN(own) ? 0 : own;
            }
            return sum;
        }
    }

    /** Returns one of Linux's figures for a process's memory, or NaN where there is none. */
    private static double megabytes(long pid, String figure) throws IOException {
        Path file = Path.of("/proc", String.valueOf(pid), "smaps_rollup");
        return (Files.isReadable(file) ? Files.readAllLines(file) : List.<String>of())
                .stream()
                        .filter(line -> line.startsWith(figure))
                        .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024.0)
                        .findFirst()
                        .orElse(Double.NaN);
    }
}
