package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.objects.StoreAddress;
import dev.larchdb.engine.internal.salvage.StorageRemains;
import dev.larchdb.engine.internal.seal.Credentials;
import dev.larchdb.engine.internal.storage.Remains;
import dev.larchdb.engine.internal.storage.file.FileRemains;
import dev.larchdb.engine.internal.storage.file.FileStorage;
import dev.larchdb.engine.internal.storage.file.NewDirectory;
import dev.larchdb.engine.internal.storage.jdbc.Connector;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import dev.larchdb.engine.internal.storage.sealed.SealedRemains;
import dev.larchdb.engine.internal.upkeep.Resealing;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The place of a database: a directory, or tables behind a JDBC URL. Every command opens databases here, so that
 * reading changes no byte, a source is never created, and a target is never overwritten.
 */
final class Location {
    /** The application's own retention is not known here, so nothing of its history may be let go. */
    private static final Duration FOREVER = Duration.ofDays(36_500);

    private final LarchOptions keyless;
    private final @Nullable String url;
    private final @Nullable KeyText key;
    private final @Nullable KeyText previousKey;
    private final LarchOptions options;

    private Location(LarchOptions keyless, @Nullable String url, @Nullable KeyText key, @Nullable KeyText previousKey) {
        this.keyless = keyless;
        this.url = url;
        this.key = key;
        this.previousKey = previousKey;
        LarchOptions keyed = key == null ? keyless : key.asKey(keyless);
        this.options = previousKey == null ? keyed : previousKey.asPreviousKey(keyed);
    }

    static Location of(String argument, @Nullable String tablePrefix) {
        boolean jdbc = argument.startsWith("jdbc:");
        LarchOptions options = jdbc ? LarchOptions.jdbc(argument) : LarchOptions.at(file(argument));
        options = tablePrefix == null ? options : options.tablePrefix(tablePrefix);
        return new Location(
                options.historyRetention(FOREVER).historyMaxSize(1L << 60), jdbc ? argument : null, null, null);
    }

    static Location of(Path directory) {
        return of(directory.toAbsolutePath().toString(), null);
    }

    /** Returns a path, and refuses a URL, whose password would otherwise end up in the name of a file. */
    static Path file(String argument) {
        if (StoreAddress.looksLikeOne(argument)) {
            throw new UsageException(
                    "Only verify and restore take the URL of a replica, and only to read it. Give a path.");
        } else if (argument.isEmpty() || argument.matches("(?is)jdbc:.*|[a-z]{2,}://.*")) {
            throw new UsageException(
                    "Expected a path. Where a database is meant, a URL that starts with jdbc:postgresql: works too.");
        } else if (argument.equals("-")) {
            throw new UsageException("Only export, import and query take -, and only as their file. Give a path.");
        }
        return Path.of(argument);
    }

    Location withKey(@Nullable KeyText other) {
        return new Location(keyless, url, other, null);
    }

    Location withPreviousKey(KeyText previous) {
        return new Location(keyless, url, key, previous);
    }

    /** Returns a directory for work on this database, which has the same key. */
    Location beside(Path directory) {
        return of(directory).withKey(key);
    }

    Credentials credentials() {
        return new Credentials(key == null ? null : key.key(), previousKey == null ? null : previousKey.key());
    }

    LarchOptions options() {
        return options;
    }

    Optional<Path> path() {
        return options.path();
    }

    boolean isZip() {
        return url == null && toString().toLowerCase(Locale.ROOT).endsWith(".zip");
    }

    LarchDatabase read() {
        if (isZip() && Files.isRegularFile(path().orElseThrow())) {
            throw new LarchException(this + " is a zip. Make a database of it with 'larch restore' first.");
        }
        return LarchDatabase.open(options.readOnly(true));
    }

    /** Opens a database that exists. */
    LarchDatabase write() {
        read().close();
        return LarchDatabase.open(options);
    }

    /** Creates a database and fills it. If that fails, there is none. */
    <T> T create(Function<LarchDatabase, T> filler) {
        requireFree();
        if (url == null) {
            return NewDirectory.build(path().orElseThrow(), partial -> {
                try (LarchDatabase db = LarchDatabase.open(beside(partial).options)) {
                    return filler.apply(db);
                }
            });
        }
        return NewDirectory.scratch(scratch -> {
            try (LarchDatabase db = LarchDatabase.open(beside(scratch).options)) {
                T result = filler.apply(db);
                db.backup(options);
                return result;
            }
        });
    }

    /** Changes the database, or creates it if there is none. */
    <T> T writeOrCreate(Function<LarchDatabase, T> work) {
        if (isFree()) {
            return create(work);
        }
        try (LarchDatabase db = write()) {
            return work.apply(db);
        }
    }

    /** Rewrites the database where it lies, under another key or none. */
    void reseal(@Nullable KeyText next) {
        Resealing resealing = new Resealing(toString(), credentials(), next == null ? null : next.key());
        if (url == null) {
            read().close();
            resealing.inFiles(FileStorage.open(path().orElseThrow(), false, credentials()));
        } else {
            resealing.inTables(tables(url));
        }
    }

    Remains remains() {
        Remains raw = url == null
                ? FileRemains.open(path().orElseThrow())
                : new StorageRemains(JdbcStorage.open(tables(url), true));
        return SealedRemains.over(raw, toString(), credentials());
    }

    void requireFree() {
        if (!isFree()) {
            throw new LarchException(this + " is not empty, and nothing is overwritten. Give a new "
                    + (url == null ? "directory." : "database, or another --table-prefix."));
        }
    }

    /** Refuses output that would land in this database's directory. */
    void requireOutside(Path output) throws IOException {
        if (url == null
                && output.toFile()
                        .getCanonicalFile()
                        .toPath()
                        .startsWith(
                                path().orElseThrow().toFile().getCanonicalFile().toPath())) {
            throw new LarchException(output + " lies in the database's own directory. Give a place outside it.");
        }
    }

    void requireOutside(Location target) throws IOException {
        if (target.url == null) {
            requireOutside(target.path().orElseThrow());
        }
    }

    boolean isFree() {
        return url == null ? NewDirectory.isFree(path().orElseThrow()) : !JdbcStorage.exists(tables(url));
    }

    private JdbcStorage.Settings tables(String jdbcUrl) {
        return new JdbcStorage.Settings(Connector.to(jdbcUrl), options.tablePrefix(), options.lease());
    }

    /** Never repeats a URL, which may hold a password. */
    @Override
    public String toString() {
        return url == null ? path().orElseThrow().toString() : "PostgreSQL (" + options.tablePrefix() + "*)";
    }
}
