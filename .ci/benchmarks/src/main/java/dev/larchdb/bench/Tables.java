package dev.larchdb.bench;

import static dev.larchdb.bench.Report.times;

import dev.larchdb.bench.Jmh.Case;
import dev.larchdb.bench.items.CommitBenchmark;
import dev.larchdb.bench.items.GlobalBenchmark;
import dev.larchdb.bench.items.ItemReadBenchmark;
import dev.larchdb.bench.items.ItemWriteBenchmark;
import dev.larchdb.bench.items.Items;
import dev.larchdb.bench.items.LatencyBenchmark;
import dev.larchdb.bench.orders.ContentionBenchmark;
import dev.larchdb.bench.reports.ReportQueries;
import dev.larchdb.bench.tracks.DeclaredQueryBenchmark;
import dev.larchdb.bench.tracks.LinkBenchmark;
import dev.larchdb.bench.tracks.RepositoryBenchmark;
import dev.larchdb.bench.tracks.ScanQueries;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The sections that JMH measures. */
final class Tables {
    private record Operation(String method, String title) {}

    private static final List<Operation> REPOSITORY = List.of(
            new Operation("insert", "insert, 1,000 to a transaction, per entity"),
            new Operation("findById", "`findById`, with its album"),
            new Operation("findByValue", "find by an indexed value, about 10 results"),
            new Operation("firstOfRange", "first 20 of an index range"),
            new Operation("albumWithTracks", "an album and its 10 tracks through the inverse"),
            new Operation("change", "read, change and save in one transaction"),
            new Operation("countRange", "count of an index range of 10,000"),
            new Operation("page", "a page of 20 at a random offset, with its total"));

    private static final List<Operation> EVERYDAY = REPOSITORY.subList(0, 6);
    private static final List<String> ITEM_STORES = List.of("LARCH", "MVSTORE", "XODUS_TRIE", "XODUS_BTREE", "LMDB");

    private Tables() {}

    static void repositories(Jmh jmh, Report report) throws IOException {
        List<String> stores = List.of("LARCH", "JPA_H2", "JDBC_H2", "JPA_SQLITE");
        report.table("Operation", "Larch, µs", "JPA on H2", "JDBC on H2", "JPA on SQLite", "Larch allocates, bytes");
        Chart chart = new Chart(
                "How many times faster Larch is. No store waits for the disk.", List.of("JPA on H2", "JPA on SQLite"));
        double[] products = {1, 1, 1};
        for (Operation operation : REPOSITORY) {
            List<Jmh.Result> results = jmh.compare(RepositoryBenchmark.class, operation.method, stores);
            Jmh.Result larch = results.get(0);
            List<Object> row = new ArrayList<>(List.of(operation.title, larch.micros()));
            for (int i = 0; i < products.length; i++) {
                double peer = results.get(i + 1).micros();
                row.add(beside(peer, larch.micros()));
                products[i] *= peer / larch.micros();
            }
            row.add(larch.allocatedBytes());
            report.row(row.toArray());
            if (EVERYDAY.contains(operation)) {
                chart.add(
                        operation.title,
                        results.get(1).micros() / larch.micros(),
                        results.get(3).micros() / larch.micros());
            }
            if (operation.method.equals("change")) {
                chart.add("geometric mean", rootOfSix(products[0]), rootOfSix(products[2]));
                report.row(
                        "geometric mean of those six", "", mean(products[0]), mean(products[1]), mean(products[2]), "");
            }
        }
        chart.write(Path.of("target", "ratios.svg"));
    }

    static void cold(Jmh jmh, Report report) {
        List<String> stores = List.of("LARCH_SMALL_CACHE", "JPA_H2_SMALL_CACHE", "JPA_SQLITE_SMALL_CACHE");
        report.table("With a cache of a tenth of the data", "Larch, µs", "JPA on H2", "JPA on SQLite");
        for (Operation operation : EVERYDAY) {
            List<Jmh.Result> results = jmh.compare(RepositoryBenchmark.class, operation.method, stores);
            items(report, operation.title, results, 1);
        }
    }

    static void provider(Jmh jmh, Report report) {
        report.table("The same JPA program", "On Larch, µs", "On Hibernate with H2");
        double product = 1;
        for (Operation operation : REPOSITORY) {
            List<Jmh.Result> results =
                    jmh.compare(RepositoryBenchmark.class, operation.method, List.of("JPA_LARCH", "JPA_H2"));
            double larch = results.get(0).micros();
            report.row(operation.title, larch, beside(results.get(1).micros(), larch));
            product *= results.get(1).micros() / larch;
            if (operation.method.equals("change")) {
                report.row("geometric mean of those six", "", mean(product));
            }
        }
    }

    static void release(Jmh jmh, Report report) {
        report.table("Operation", "Larch, µs", "The release", "Larch allocates, bytes", "The release");
        // The release needs a JVM of its own even in a tiny run.
        for (Operation operation : Scale.tiny() ? REPOSITORY.subList(0, 1) : REPOSITORY) {
            List<Jmh.Result> results =
                    jmh.compare(RepositoryBenchmark.class, operation.method, List.of("LARCH", "LARCH_RELEASE"));
            Jmh.Result now = results.get(0);
            Jmh.Result released = results.get(1);
            report.row(
                    operation.title,
                    now.micros(),
                    beside(released.micros(), now.micros()),
                    now.allocatedBytes(),
                    released.allocatedBytes());
        }
    }

    static void declared(Jmh jmh, Report report) {
        report.table("Operation", "Derived, µs", "`@Query`");
        for (int index : new int[] {2, 3, 6, 7}) {
            Operation operation = REPOSITORY.get(index);
            double[] micros = micros(
                    jmh,
                    new Case(DeclaredQueryBenchmark.class, operation.method, Map.of("declared", false)),
                    new Case(DeclaredQueryBenchmark.class, operation.method, Map.of("declared", true)));
            report.row(operation.title, micros[0], beside(micros[1], micros[0]));
        }
    }

    static void scans(Jmh jmh, Report report) {
        report.table("Scan", "In", "JPA on H2, ms", "Larch, criteria", "Larch, JPQL");
        ScanQueries.measure((title, where, millis) -> report.row(
                title,
                where,
                millis[0],
                Report.figure(millis[1]) + " (" + times(millis[0] / millis[1]) + ")",
                Report.figure(millis[2]) + " (" + times(millis[0] / millis[2]) + ")"));
    }

    static void reports(Jmh jmh, Report report) {
        report.table("Report", "Larch, ms", "Hibernate on H2", "Hibernate on SQLite");
        List<Double> ratios = new ArrayList<>();
        ReportQueries.measure((title, millis) -> {
            report.row(title, millis[0], beside(millis[1], millis[0]), beside(millis[2], millis[0]));
            ratios.add(Math.min(millis[1], millis[2]) / millis[0]);
        });
        double mean = Math.exp(ratios.stream().mapToDouble(Math::log).average().orElseThrow());
        report.row("geometric mean, against the faster of the two", times(mean), "", "");
    }

    static void engine(Jmh jmh, Report report) {
        report.table("Operation", "Larch, µs", "MVStore", "Xodus, trie", "Xodus, B-tree", "LMDB");
        writes(jmh, report, "orderedInsert", "ordered insert, per item");
        writes(jmh, report, "randomInsert", "random insert, per item");
        writes(jmh, report, "randomDelete", "random delete, per item");
        items(report, "point read", jmh.compare(ItemReadBenchmark.class, "pointRead", ITEM_STORES), 1);
        items(report, "8-item entity read", jmh.compare(ItemReadBenchmark.class, "entityRead", ITEM_STORES), 1);
        items(report, "range scan of 1,000 items", jmh.compare(ItemReadBenchmark.class, "rangeScan", ITEM_STORES), 1);
    }

    static void durability(Jmh jmh, Report report) {
        double[] micros = micros(
                jmh,
                new Case(CommitBenchmark.class, "bareAppend", Map.of()),
                new Case(CommitBenchmark.class, "larch", Map.of()),
                new Case(CommitBenchmark.class, "sqlite", Map.of()),
                new Case(CommitBenchmark.class, "larch", Map.of(), 16));
        double bare = micros[0];
        double one = micros[1];
        double sqlite = micros[2];
        double many = micros[3] / 16;
        report.table("Durable commit", "µs for each", "Ratio");
        report.row("a bare append and fsync", bare, "");
        report.row("SQLite, WAL and `synchronous=FULL`", sqlite, "");
        report.row(
                "Larch, one writer", one, times(one / bare) + " the bare time, " + times(one / sqlite) + " SQLite's");
        report.row("Larch, 16 writers", many, times(one / many) + " one writer's throughput");
    }

    static void concurrency(Jmh jmh, Report report) {
        double[] micros = micros(
                jmh,
                new Case(LatencyBenchmark.class, "cpuLoop", Map.of(), 1),
                new Case(LatencyBenchmark.class, "cpuLoop", Map.of(), 2),
                new Case(ItemReadBenchmark.class, "pointRead", Map.of(), 1),
                new Case(ItemReadBenchmark.class, "pointRead", Map.of(), 2));
        double loop = 2 * micros[0] / micros[1];
        double reads = 2 * micros[2] / micros[3];
        report.table("From one thread to two", "Throughput", "Against the loop");
        report.row("a loop that uses only the CPU", times(loop), "");
        report.row("point reads", times(reads), Report.figure(100 * reads / loop) + "%");

        Jmh.Result busy = jmh.run(new Case(LatencyBenchmark.class, "busy", Map.of(), 2));
        report.table("While checkpoints and compaction run", "Median, µs", "99th", "99.9th");
        for (String method : List.of("read", "commit")) {
            report.row(method, busy.percentile(method, 50), busy.percentile(method, 99), busy.percentile(method, 99.9));
        }
    }

    static void contention(Jmh jmh, Report report) {
        report.table(
                "8 threads, calls a second", "JPA on H2, `@Lock`", "JPA on SQLite", "Larch, `@Lock`", "Larch, queued");
        for (Operation operation :
                List.of(new Operation("hotRow", "one hot row"), new Operation("orders", "orders with skewed keys"))) {
            double[] micros = micros(
                    jmh,
                    Stream.of("JPA_H2", "JPA_SQLITE", "LARCH_LOCKS", "LARCH_QUEUED")
                            .map(store ->
                                    new Case(ContentionBenchmark.class, operation.method, Map.of("store", store), 8))
                            .toArray(Case[]::new));
            double[] calls = Arrays.stream(micros).map(each -> 8e6 / each).toArray();
            double faster = Math.max(calls[0], calls[1]);
            report.row(operation.title, calls[0], calls[1], beside(calls[2], faster), beside(calls[3], faster));
        }
        Map<String, String> durable = Map.of("store", "LARCH_QUEUED_SYNC");
        double[] micros = micros(
                jmh,
                new Case(ContentionBenchmark.class, "hotRow", durable, 1),
                new Case(ContentionBenchmark.class, "hotRow", durable, 16));
        report.table("Queued writers with `sync`, commits a second", "One", "16");
        report.row("one hot row", 1e6 / micros[0], beside(16e6 / micros[1], 1e6 / micros[0]));
    }

    static void growth(Jmh jmh, Report report) {
        report.table("Operation", "100,000 tracks, µs", "1,000,000", "1,000,000, cache a tenth");
        for (int index : new int[] {1, 0, 6, 7}) {
            Operation operation = REPOSITORY.get(index);
            double[] micros = micros(
                    jmh,
                    tracks(operation, "LARCH", 100_000),
                    tracks(operation, "LARCH", 1_000_000),
                    tracks(operation, "LARCH_SMALL_CACHE", 1_000_000));
            report.row(operation.title, micros[0], beside(micros[1], micros[0]), beside(micros[2], micros[0]));
        }
        double[] link = micros(
                jmh,
                new Case(LinkBenchmark.class, "addLink", Map.of("links", 10)),
                new Case(LinkBenchmark.class, "addLink", Map.of("links", 1_000_000)));
        report.table("Operation", "Target with 10 links, µs", "With 1,000,000");
        report.row("adding one link", link[0], beside(link[1], link[0]));
    }

    static void globals(Jmh jmh, Report report) {
        report.table("On a global of 1,000,000 nodes", "µs");
        for (String method : List.of("set", "get", "next")) {
            report.row(
                    "`" + method + "`",
                    jmh.run(new Case(GlobalBenchmark.class, method, Map.of())).micros());
        }
    }

    /** One pass over all the items takes seconds, so these cannot be cut into turns. */
    private static void writes(Jmh jmh, Report report, String method, String title) {
        List<Jmh.Result> results = ITEM_STORES.stream()
                .map(store -> jmh.run(new Case(ItemWriteBenchmark.class, method, Map.of("store", store))))
                .toList();
        items(report, title, results, Items.count());
    }

    private static void items(Report report, String title, List<Jmh.Result> results, int per) {
        double larch = results.get(0).micros() / per;
        List<Object> row = new ArrayList<>(List.of(title, larch));
        results.subList(1, results.size()).forEach(peer -> row.add(beside(peer.micros() / per, larch)));
        report.row(row.toArray());
    }

    private static Case tracks(Operation operation, String store, int tracks) {
        return new Case(RepositoryBenchmark.class, operation.method, Map.of("store", store, "tracks", tracks));
    }

    private static double[] micros(Jmh jmh, Case... cases) {
        return jmh.inTurns(List.of(cases)).stream()
                .mapToDouble(Jmh.Result::micros)
                .toArray();
    }

    private static String mean(double productOfSix) {
        return times(rootOfSix(productOfSix));
    }

    private static double rootOfSix(double product) {
        return Math.pow(product, 1.0 / 6);
    }

    private static String beside(double micros, double base) {
        return Report.figure(micros) + " (" + times(micros / base) + ")";
    }
}
