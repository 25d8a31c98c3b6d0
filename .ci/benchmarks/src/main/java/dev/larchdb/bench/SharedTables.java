package dev.larchdb.bench;

import static dev.larchdb.bench.Report.figure;
import static dev.larchdb.bench.Report.times;

import dev.larchdb.bench.tracks.InstancesBenchmark;
import dev.larchdb.bench.tracks.RepositoryBenchmark;
import dev.larchdb.bench.tracks.Shares;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** Larch and JPA on one PostgreSQL server. */
final class SharedTables {
    private static final int THREADS = 12;

    private SharedTables() {}

    static void measure(Jmh jmh, Report report) throws IOException, SQLException {
        try (EmbeddedPostgres unused = Postgres.start()) {
            report.table("One thread", "JPA, µs", "Larch", "Larch with bounded staleness");
            for (String method : new String[] {"findById", "findByValue", "change"}) {
                List<Jmh.Result> results = jmh.compare(
                        RepositoryBenchmark.class,
                        method,
                        List.of("JPA_POSTGRES", "LARCH_POSTGRES", "LARCH_POSTGRES_STALE"));
                double jpa = results.get(0).micros();
                double fresh = results.get(1).micros();
                double stale = results.get(2).micros();
                report.row("`" + method + "`", jpa, faster(fresh, jpa), faster(stale, jpa));
            }
            report.table(THREADS + " threads, calls a second", "`findById`", "With bounded staleness", "`change`");
            report.row("JPA", many(jmh, "findById", "JPA_POSTGRES", 1), "", many(jmh, "change", "JPA_POSTGRES", 1));
            for (int instances = 1; instances <= 3; instances++) {
                report.row(
                        "Larch, " + instances + (instances == 1 ? " instance" : " instances"),
                        many(jmh, "findById", "LARCH_POSTGRES", instances),
                        many(jmh, "findById", "LARCH_POSTGRES_STALE", instances),
                        many(jmh, "change", "LARCH_POSTGRES", instances));
            }
        }
    }

    static void shares(Jmh unused, Report report) throws IOException, SQLException {
        try (EmbeddedPostgres server = Postgres.start();
                Shares shares = new Shares()) {
            // The first pass warms the compiler up.
            shares.commitsASecond(0);
            report.table("Commits a second", "First instance", "Second", "Third");
            double[] near = shares.commitsASecond(0);
            report.row("all links short", near[0], near[1], near[2]);
            shares.lengthenThirdLink(Duration.ofMillis(20));
            double[] far = shares.commitsASecond(0);
            report.row("the third's link takes 20 ms", far[0], far[1], far[2]);
            report.row("the third alone, on that link", "", "", shares.commitsASecond(2)[2]);
        }
    }

    private static double many(Jmh jmh, String method, String store, int instances) {
        Map<String, ?> parameters = Map.of("store", store, "instances", instances);
        return THREADS
                * 1e6
                / jmh.run(new Jmh.Case(InstancesBenchmark.class, method, parameters, THREADS))
                        .micros();
    }

    private static String faster(double micros, double jpa) {
        return figure(micros) + " (" + times(jpa / micros) + ")";
    }
}
