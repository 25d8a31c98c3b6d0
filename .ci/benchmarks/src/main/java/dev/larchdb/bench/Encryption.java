package dev.larchdb.bench;

import dev.larchdb.bench.Jmh.Case;
import dev.larchdb.bench.items.EncryptionBenchmark;
import dev.larchdb.bench.tracks.RepositoryBenchmark;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** What encryption costs: each operation on a plain and an encrypted database, in turns. */
final class Encryption {
    private Encryption() {}

    static void measure(Jmh jmh, Report report) {
        report.table("Operation", "Plain, µs", "Encrypted, µs", "Encrypted over plain");
        compare(jmh, report, "a cached read", "pointRead", true);
        compare(jmh, report, "a durable commit", "durableCommit", true);
        compare(jmh, report, "a cold read", "pointRead", false);
        compare(jmh, report, "a cold scan of all items", "scan", false);
        List<String> stores = List.of("LARCH_SMALL_CACHE", "LARCH_ENCRYPTED_SMALL_CACHE");
        row(report, "`findById` with a small cache", jmh.compare(RepositoryBenchmark.class, "findById", stores));
    }

    private static void compare(Jmh jmh, Report report, String title, String method, boolean cached) {
        List<Jmh.Result> results = jmh.inTurns(Stream.of(false, true)
                .map(encrypted ->
                        new Case(EncryptionBenchmark.class, method, Map.of("encrypted", encrypted, "cached", cached)))
                .toList());
        row(report, title, results);
    }

    private static void row(Report report, String title, List<Jmh.Result> results) {
        double plain = results.get(0).micros();
        double encrypted = results.get(1).micros();
        report.row(title, plain, encrypted, Report.times(encrypted / plain));
    }
}
