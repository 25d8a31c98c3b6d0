package dev.larchdb.bench;

import dev.larchdb.bench.Jmh.Case;
import dev.larchdb.bench.items.EncryptionBenchmark;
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
    }

    private static void compare(Jmh jmh, Report report, String title, String method, boolean cached) {
        List<Jmh.Result> results = jmh.inTurns(Stream.of(false, true)
                .map(encrypted ->
                        new Case(EncryptionBenchmark.class, method, Map.of("encrypted", encrypted, "cached", cached)))
                .toList());
        double plain = results.get(0).micros();
        double encrypted = results.get(1).micros();
        report.row(title, plain, encrypted, Report.times(encrypted / plain));
    }
}
