package dev.larchdb.bench.tracks;

import dev.larchdb.bench.Postgres;
import dev.larchdb.bench.Scale;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.internal.space.Cursor;
import dev.larchdb.engine.internal.space.Keys;
import java.nio.file.Path;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/** How each store is set up. All have a cache that holds the data unless they say so. Only PostgreSQL waits for the disk. */
public enum Stores {
    LARCH,
    LARCH_RELEASE,
    LARCH_SMALL_CACHE,
    LARCH_ENCRYPTED_SMALL_CACHE,
    JPA_LARCH,
    JPA_H2,
    JPA_H2_SMALL_CACHE,
    JDBC_H2,
    JPA_SQLITE,
    JPA_SQLITE_SMALL_CACHE,
    LARCH_POSTGRES,
    LARCH_POSTGRES_STALE,
    JPA_POSTGRES;

    private static final long LARGE_CACHE = 1L << 30;

    /** Reads every key of a database, and returns what its cache then holds. */
    public static long readAll(LarchDatabase db) {
        try (Snapshot snapshot = db.snapshot();
                Cursor cursor = Keys.of(snapshot).ascending(new byte[] {0}, new byte[] {-1})) {
            long count = 0;
            while (cursor.next()) {
                count++;
            }
            Scale.expect("keys", count, db.statistics().keys());
        }
        return db.statistics().cacheBytes();
    }

    public static TrackStore larch(Path directory, long cacheBytes) {
        return new LarchTracks(SpringStore.start(LarchTracks.Setup.class, larchProperties(directory, cacheBytes)));
    }

    public static String h2Url(Path directory) {
        return h2Url(directory, LARGE_CACHE);
    }

    private static String h2Url(Path directory, long cacheBytes) {
        return "jdbc:h2:file:" + directory.resolve("h2") + ";CACHE_SIZE=" + kibibytes(cacheBytes)
                + ";QUERY_CACHE_SIZE=128;OPTIMIZE_REUSE_RESULTS=FALSE;DB_CLOSE_ON_EXIT=FALSE";
    }

    public static String sqliteUrl(Path directory) {
        return sqliteUrl(directory, LARGE_CACHE);
    }

    private static String sqliteUrl(Path directory, long cacheBytes) {
        return "jdbc:sqlite:" + directory.resolve("sqlite") + "?journal_mode=WAL&synchronous=OFF&cache_size=-"
                + kibibytes(cacheBytes) + "&foreign_keys=true";
    }

    /** Rounds up to whole mebibytes, since H2 would round down to those. */
    private static long kibibytes(long bytes) {
        return ((bytes + (1 << 20) - 1) >> 20) << 10;
    }

    /** Returns a new directory that holds the catalogue. */
    public Path filled(Catalogue catalogue) {
        Stores filler = switch (this) {
            case LARCH_SMALL_CACHE -> LARCH;
            case JPA_H2_SMALL_CACHE -> JPA_H2;
            case JPA_SQLITE_SMALL_CACHE -> JPA_SQLITE;
            case LARCH_POSTGRES_STALE -> LARCH_POSTGRES;
            default -> this;
        };
        return Scale.copyOf(filler + "-" + catalogue.tracks(), directory -> {
            try (TrackStore store = filler.open(directory, catalogue)) {
                store.insertAlbums(LongStream.rangeClosed(1, catalogue.albums())
                        .mapToObj(catalogue::albumTitle)
                        .toList());
                for (long first = 0; first < catalogue.tracks(); first += 1000) {
                    store.insert(rows(catalogue, first));
                }
            }
        });
    }

    static List<Catalogue.Row> rows(Catalogue catalogue, long first) {
        return LongStream.range(first, first + 1000).mapToObj(catalogue::row).toList();
    }

    TrackStore open(Path directory, Catalogue catalogue) {
        return switch (this) {
            case LARCH -> larch(directory, LARGE_CACHE);
            case LARCH_RELEASE -> released(directory);
            case LARCH_SMALL_CACHE -> larch(directory, smallCache(catalogue));
            case LARCH_ENCRYPTED_SMALL_CACHE -> encrypted(directory, smallCache(catalogue));
            case JPA_H2_SMALL_CACHE -> jpa(h2Url(directory, smallCache(catalogue)));
            case JPA_SQLITE_SMALL_CACHE -> jpa(sqliteUrl(directory, smallCache(catalogue)));
            case LARCH_POSTGRES, LARCH_POSTGRES_STALE, JPA_POSTGRES -> connect(Postgres.databaseFor(directory));
            case JPA_LARCH -> provided(directory);
            case JPA_H2 -> jpa(h2Url(directory));
            case JPA_SQLITE -> jpa(sqliteUrl(directory));
            case JDBC_H2 ->
                new JdbcTracks(
                        SpringStore.start(JdbcTracks.Setup.class, Map.of("spring.datasource.url", h2Url(directory))));
        };
    }

    TrackStore connect(String url) {
        if (this == JPA_POSTGRES) {
            return jpa(url);
        }
        String staleness = this == LARCH_POSTGRES ? "0" : "1s";
        return new LarchTracks(SpringStore.start(
                LarchTracks.SharedSetup.class,
                Map.of("spring.datasource.url", url, "larch.storage", "jdbc", "larch.jdbc.max-staleness", staleness)));
    }

    private static TrackStore encrypted(Path directory, long cacheBytes) {
        Map<String, Object> properties = new HashMap<>(larchProperties(directory, cacheBytes));
        properties.put("larch.encryption.key", Base64.getEncoder().encodeToString(new byte[32]));
        return new LarchTracks(SpringStore.start(LarchTracks.Setup.class, properties));
    }

    private static Map<String, Object> larchProperties(Path directory, long cacheBytes) {
        return Map.of(
                "larch.path", directory.toString(), "larch.durability", "async", "larch.cache-size", cacheBytes + "B");
    }

    /** The program that runs on H2, with Hibernate and its settings still in place. */
    private static TrackStore provided(Path directory) {
        Map<String, Object> properties = new HashMap<>(jpaProperties(h2Url(directory)));
        properties.put("larch.jpa.enabled", "true");
        properties.putAll(larchProperties(directory.resolve("larch"), LARGE_CACHE));
        return new JpaTracks(SpringStore.start(JpaTracks.SetupWithLarch.class, properties));
    }

    private static TrackStore released(Path directory) {
        for (Class<?> type : List.of(LarchDatabase.class, LarchTemplate.class)) {
            String jar =
                    type.getProtectionDomain().getCodeSource().getLocation().getPath();
            if (!jar.contains("/target/release/")) {
                throw new IllegalStateException("This JVM should run the release, but has " + jar);
            }
        }
        return larch(directory, LARGE_CACHE);
    }

    /** Returns a tenth of the cache that Larch needs for a catalogue. It is worked out once in a run. */
    private static long smallCache(Catalogue catalogue) {
        return Long.parseLong(Scale.once("small-cache-" + catalogue.tracks(), () -> {
            Path directory = LARCH.filled(catalogue);
            try (LarchDatabase db =
                    LarchDatabase.open(LarchOptions.at(directory).cacheSize(LARGE_CACHE))) {
                return readAll(db) / 10;
            } finally {
                Scale.delete(directory);
            }
        }));
    }

    public static Map<String, Object> jpaProperties(String url) {
        return Map.of(
                "spring.datasource.url",
                url,
                "spring.datasource.hikari.maximum-pool-size",
                "12",
                "spring.jpa.hibernate.ddl-auto",
                "update",
                "spring.jpa.properties.hibernate.jdbc.batch_size",
                "1000",
                "spring.jpa.properties.hibernate.order_inserts",
                "true");
    }

    private static TrackStore jpa(String url) {
        return new JpaTracks(SpringStore.start(JpaTracks.Setup.class, jpaProperties(url)));
    }
}
