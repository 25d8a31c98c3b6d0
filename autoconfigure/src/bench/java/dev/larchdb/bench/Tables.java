package dev.larchdb.bench;

import static dev.larchdb.bench.Report.times;

import dev.larchdb.bench.items.CommitBenchmark;
import dev.larchdb.bench.items.GlobalBenchmark;
import dev.larchdb.bench.items.ItemReadBenchmark;
import dev.larchdb.bench.items.ItemWriteBenchmark;
import dev.larchdb.bench.items.Items;
import dev.larchdb.bench.items.LatencyBenchmark;
import dev.larchdb.bench.tracks.LinkBenchmark;
import dev.larchdb.bench.tracks.OpenBenchmark;
import dev.larchdb.bench.tracks.RepositoryBenchmark;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.openjdk.jmh.runner.RunnerException;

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

    private Tables() {}

    static void repositories(Jmh jmh, Report report) throws RunnerException {
        List<String> peers = List.of("JPA_H2", "JDBC_H2", "JPA_SQLITE");
        report.table("Operation", "Larch, µs", "JPA on H2", "JDBC on H2", "JPA on SQLite", "Larch allocates, bytes");
        double[] products = {1, 1, 1};
        for (Operation operation : REPOSITORY) {
            Jmh.Result larch = jmh.run(RepositoryBenchmark.class, operation.method, Map.of("store", "LARCH"));
            List<Object> row = new ArrayList<>(List.of(operation.title, larch.micros()));
            for (int i = 0; i < peers.size(); i++) {
                Jmh.Result peer = jmh.run(RepositoryBenchmark.class, operation.method, Map.of("store", peers.get(i)));
                row.add(beside(peer.micros(), larch.micros()));
                products[i] *= peer.micros() / larch.micros();
            }
            row.add(larch.allocatedBytes());
            report.row(row.toArray());
            if (operation.method.equals("change")) {
                report.row(
                        "geometric mean of those six", "", mean(products[0]), mean(products[1]), mean(products[2]), "");
            }
        }
    }

    static void engine(Jmh jmh, Report report) throws RunnerException {
        report.table("Operation", "Larch, µs", "MVStore", "Xodus, trie", "Xodus, B-tree", "LMDB");
        items(jmh, report, ItemWriteBenchmark.class, "orderedInsert", "ordered insert, per item", Items.count());
        items(jmh, report, ItemWriteBenchmark.class, "randomInsert", "random insert, per item", Items.count());
        items(jmh, report, ItemReadBenchmark.class, "pointRead", "point read", 1);
        items(jmh, report, ItemReadBenchmark.class, "entityRead", "8-item entity read", 1);
        items(jmh, report, ItemReadBenchmark.class, "rangeScan", "range scan of 1,000 items", 1);
        items(jmh, report, ItemWriteBenchmark.class, "randomDelete", "random delete, per item", Items.count());
    }

    static void durability(Jmh jmh, Report report) throws RunnerException {
        double bare = jmh.run(CommitBenchmark.class, "bareAppend", Map.of()).micros();
        double one = jmh.run(CommitBenchmark.class, "larch", Map.of()).micros();
        double sqlite = jmh.run(CommitBenchmark.class, "sqlite", Map.of()).micros();
        double many = jmh.run(CommitBenchmark.class, "larch", Map.of(), 16).micros() / 16;
        report.table("Durable commit", "µs for each", "Ratio");
        report.row("a bare append and fsync", bare, "");
        report.row("SQLite, WAL and `synchronous=FULL`", sqlite, "");
        report.row(
                "Larch, one writer", one, times(one / bare) + " the bare time, " + times(one / sqlite) + " SQLite's");
        report.row("Larch, 16 writers", many, times(one / many) + " one writer's throughput");
    }

    static void concurrency(Jmh jmh, Report report) throws RunnerException {
        double loop = scaling(jmh, LatencyBenchmark.class, "cpuLoop", Map.of());
        double reads = scaling(jmh, ItemReadBenchmark.class, "pointRead", Map.of("store", "LARCH"));
        report.table("From one thread to two", "Throughput", "Against the loop");
        report.row("a loop that uses only the CPU", times(loop), "");
        report.row("point reads", times(reads), Report.figure(100 * reads / loop) + "%");

        Jmh.Result busy = jmh.run(LatencyBenchmark.class, "busy", Map.of(), 2);
        report.table("While checkpoints and compaction run", "Median, µs", "99th", "99.9th");
        for (String method : List.of("read", "commit")) {
            report.row(method, busy.percentile(method, 50), busy.percentile(method, 99), busy.percentile(method, 99.9));
        }
    }

    static void growth(Jmh jmh, Report report) throws RunnerException {
        report.table("Operation", "100,000 tracks, µs", "1,000,000", "1,000,000, cache a tenth");
        for (int index : new int[] {1, 0, 6, 7}) {
            Operation operation = REPOSITORY.get(index);
            double small = tracks(jmh, operation, "LARCH", 100_000);
            double large = tracks(jmh, operation, "LARCH", 1_000_000);
            double cold = tracks(jmh, operation, "LARCH_SMALL_CACHE", 1_000_000);
            report.row(operation.title, small, beside(large, small), beside(cold, small));
        }
        double small =
                jmh.run(OpenBenchmark.class, "open", Map.of("tracks", 100_000)).micros();
        double large = jmh.run(OpenBenchmark.class, "open", Map.of("tracks", 1_000_000))
                .micros();
        report.row("opening after a clean close", small, beside(large, small), "");

        double few =
                jmh.run(LinkBenchmark.class, "addLink", Map.of("links", 10)).micros();
        double many = jmh.run(LinkBenchmark.class, "addLink", Map.of("links", 1_000_000))
                .micros();
        report.table("Operation", "Target with 10 links, µs", "With 1,000,000");
        report.row("adding one link", few, beside(many, few));
    }

    static void globals(Jmh jmh, Report report) throws RunnerException {
        report.table("On a global of 1,000,000 nodes", "µs");
        for (String method : List.of("set", "get", "next")) {
            report.row(
                    "`" + method + "`",
                    jmh.run(GlobalBenchmark.class, method, Map.of()).micros());
        }
    }

    private static void items(Jmh jmh, Report report, Class<?> type, String method, String title, int per)
            throws RunnerException {
        double larch = jmh.run(type, method, Map.of("store", "LARCH")).micros() / per;
        List<Object> row = new ArrayList<>(List.of(title, larch));
        for (String peer : List.of("MVSTORE", "XODUS_TRIE", "XODUS_BTREE", "LMDB")) {
            row.add(beside(jmh.run(type, method, Map.of("store", peer)).micros() / per, larch));
        }
        report.row(row.toArray());
    }

    private static double tracks(Jmh jmh, Operation operation, String store, int tracks) throws RunnerException {
        return jmh.run(RepositoryBenchmark.class, operation.method, Map.of("store", store, "tracks", tracks))
                .micros();
    }

    private static double scaling(Jmh jmh, Class<?> type, String method, Map<String, ?> parameters)
            throws RunnerException {
        return 2
                * jmh.run(type, method, parameters, 1).micros()
                / jmh.run(type, method, parameters, 2).micros();
    }

    private static String mean(double productOfSix) {
        return times(Math.pow(productOfSix, 1.0 / 6));
    }

    private static String beside(double micros, double base) {
        return Report.figure(micros) + " (" + times(micros / base) + ")";
    }
}
