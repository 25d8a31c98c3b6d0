package dev.larchdb.engine;

import dev.larchdb.engine.internal.history.Retention;
import dev.larchdb.engine.internal.objects.StoreAddress;
import dev.larchdb.engine.internal.replica.ReplicaSettings;
import dev.larchdb.engine.internal.seal.Credentials;
import dev.larchdb.engine.internal.seal.UserKey;
import dev.larchdb.engine.internal.state.Budgets;
import dev.larchdb.engine.internal.storage.jdbc.Connector;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Where a database lives and how it runs. Instances are immutable: a method that takes a value returns a changed copy.
 *
 * <pre>{@code
 * LarchOptions.at(path).durability(Durability.ASYNC).cacheSize(64 << 20)
 * }</pre>
 */
public final class LarchOptions {
    private static final long MIN_SIZE = 1 << 10;

    private final Values values;

    private LarchOptions(Values values) {
        this.values = values;
    }

    /** Returns the defaults for a database in a directory, which is created if it is missing. */
    public static LarchOptions at(Path directory) {
        return new LarchOptions(new Values()).with(next -> next.path = Objects.requireNonNull(directory, "directory"));
    }

    /** Returns the defaults for a database that lives on the heap until it is closed. */
    public static LarchOptions inMemory() {
        return new LarchOptions(new Values()).with(next -> next.historyMaxSize = heap() / 16);
    }

    /**
     * Returns the defaults for a database in tables of PostgreSQL, which any number of instances may open at once. The
     * tables are created if they are missing. An instance keeps one connection, and takes up to four.
     */
    public static LarchOptions jdbc(DataSource dataSource) {
        Objects.requireNonNull(dataSource, "dataSource");
        return new LarchOptions(new Values()).with(next -> next.connector = dataSource::getConnection);
    }

    /** Does as {@link #jdbc(DataSource)} with connections from the driver. No message repeats the URL. */
    public static LarchOptions jdbc(String url) {
        Connector connector = Connector.to(Objects.requireNonNull(url, "url"));
        return new LarchOptions(new Values()).with(next -> next.connector = connector);
    }

    /** Tells whether the database is in tables that other instances may be using. */
    public boolean isShared() {
        return values.connector != null;
    }

    public String tablePrefix() {
        return values.tablePrefix;
    }

    /** Sets what the names of a shared database's tables start with; by default {@code larch_}. */
    public LarchOptions tablePrefix(String prefix) {
        if (!Objects.requireNonNull(prefix, "prefix").matches("[a-z_][a-z0-9_]{0,39}")) {
            throw new IllegalArgumentException("The table prefix must be 1 to 40 of a-z, 0-9 and _, and not start with"
                    + " a digit, but is '" + prefix + "'. Choose a schema through the connection.");
        }
        return with(next -> next.tablePrefix = prefix);
    }

    public Duration maxStaleness() {
        return values.maxStaleness;
    }

    /**
     * Sets how long the commits of other instances may stay unseen. By default it is zero, and each snapshot and
     * transaction begins with a round trip. An instance always sees its own commits.
     */
    public LarchOptions maxStaleness(Duration staleness) {
        return with(next -> next.maxStaleness = atLeast(Duration.ZERO, staleness, "maximum staleness"));
    }

    public Duration lease() {
        return values.lease;
    }

    /**
     * Sets how long an instance of a shared database may be silent before others free what its snapshots need, which is
     * also how long it waits for a server that is away; by default 30 seconds.
     */
    public LarchOptions lease(Duration lease) {
        if (atLeast(Duration.ofMillis(100), lease, "lease").compareTo(Duration.ofDays(1)) > 0) {
            throw new IllegalArgumentException("The lease can be at most a day, but is " + lease + ".");
        }
        return with(next -> next.lease = lease);
    }

    Budgets budgets() {
        return Budgets.of(values.cacheSize, values.maxTransactionSize, values.checkpointSize, values.readOnly);
    }

    Retention retention() {
        return new Retention(values.historyRetention, values.historyMaxSize, values.historyMaxHold);
    }

    JdbcStorage.Settings tables() {
        return new JdbcStorage.Settings(Objects.requireNonNull(values.connector), values.tablePrefix, values.lease);
    }

    /** Returns the directory, if the database is in one. */
    public Optional<Path> path() {
        return Optional.ofNullable(values.path);
    }

    public Durability durability() {
        return values.durability;
    }

    /** Sets when commits reach the disk; by default {@link Durability#SYNC}. */
    public LarchOptions durability(Durability durability) {
        return with(next -> next.durability = Objects.requireNonNull(durability, "durability"));
    }

    public Duration flushInterval() {
        return values.flushInterval;
    }

    /** Sets how often {@link Durability#ASYNC} commits are forced to the disk; by default every 200 ms. */
    public LarchOptions flushInterval(Duration interval) {
        return with(next -> next.flushInterval = atLeast(Duration.ofMillis(1), interval, "flush interval"));
    }

    public long cacheSize() {
        return values.cacheSize;
    }

    /** Sets the bytes of heap for pages; by default a quarter of the heap. */
    public LarchOptions cacheSize(long bytes) {
        return with(next -> next.cacheSize = atLeast(MIN_SIZE, bytes, "cache size"));
    }

    public long queryMemory() {
        return values.queryMemory;
    }

    /**
     * Sets the bytes of heap that all running queries share for sorting, grouping and remembering ids; by default an
     * eighth of the heap. What does not fit goes to a scratch file.
     */
    public LarchOptions queryMemory(long bytes) {
        return with(next -> next.queryMemory = atLeast(MIN_SIZE, bytes, "query memory"));
    }

    /** Returns the directory for scratch files, if one was set. */
    public Optional<Path> scratchDirectory() {
        return Optional.ofNullable(values.scratchDirectory);
    }

    /**
     * Sets where queries keep what outgrows their memory. By default that is {@code java.io.tmpdir} or, if no file can
     * be made there, the directory of a database that is open for writing.
     */
    public LarchOptions scratchDirectory(Path directory) {
        return with(next -> next.scratchDirectory = Objects.requireNonNull(directory, "directory"));
    }

    List<Path> scratchDirectories() {
        if (values.scratchDirectory != null) {
            return List.of(values.scratchDirectory);
        }
        Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
        return values.path == null || values.readOnly ? List.of(temporary) : List.of(temporary, values.path);
    }

    public long maxTransactionSize() {
        return values.maxTransactionSize;
    }

    /** Sets the bytes that one transaction's changes may take; by default a sixteenth of the heap, up to 512 MB. */
    public LarchOptions maxTransactionSize(long bytes) {
        if (bytes > 1 << 30) {
            throw new IllegalArgumentException("The maximum transaction size can be at most 1 GB, but is " + bytes
                    + " bytes. Use a bulk transaction for more.");
        }
        return with(next -> next.maxTransactionSize = atLeast(MIN_SIZE, bytes, "maximum transaction size"));
    }

    public Writers writers() {
        return values.writers;
    }

    /** Sets whether transactions run side by side or take turns; by default {@link Writers#OPTIMISTIC}. */
    public LarchOptions writers(Writers writers) {
        return with(next -> next.writers = Objects.requireNonNull(writers, "writers"));
    }

    public Duration lockTimeout() {
        return values.lockTimeout;
    }

    /** Sets how long a transaction waits for each lock, or for its turn; by default 10 seconds. Zero is no wait at all. */
    public LarchOptions lockTimeout(Duration timeout) {
        return with(next -> next.lockTimeout = atLeast(Duration.ZERO, timeout, "lock timeout"));
    }

    public long checkpointSize() {
        return values.checkpointSize;
    }

    /** Sets the bytes of log after which a checkpoint begins, which bounds the work after a crash; by default 64 MB. */
    public LarchOptions checkpointSize(long bytes) {
        return with(next -> next.checkpointSize = atLeast(1, bytes, "checkpoint size"));
    }

    public Duration historyRetention() {
        return values.historyRetention;
    }

    /** Sets how far back the past can be read; by default 7 days. Zero turns history off. */
    public LarchOptions historyRetention(Duration retention) {
        return with(next -> next.historyRetention = atLeast(Duration.ZERO, retention, "history retention"));
    }

    public Duration historyMaxHold() {
        return values.historyMaxHold;
    }

    /**
     * Sets the age up to which a commit is kept beyond the retention, for a listener that has not handled it; by default
     * 30 days. The size of history is limited all the same.
     */
    public LarchOptions historyMaxHold(Duration age) {
        return with(next -> next.historyMaxHold = atLeast(Duration.ZERO, age, "history hold"));
    }

    public long historyMaxSize() {
        return values.historyMaxSize;
    }

    /** Sets the bytes that history may take; by default 1 GB, or in memory a sixteenth of the heap. */
    public LarchOptions historyMaxSize(long bytes) {
        return with(next -> next.historyMaxSize = atLeast(0, bytes, "maximum history size"));
    }

    public Duration longSnapshotWarning() {
        return values.longSnapshotWarning;
    }

    /** Sets the age at which an open snapshot or transaction is logged; by default 5 minutes. */
    public LarchOptions longSnapshotWarning(Duration age) {
        return with(next -> next.longSnapshotWarning = atLeast(Duration.ZERO, age, "age of a long snapshot"));
    }

    public boolean readOnly() {
        return values.readOnly;
    }

    /** Opens an existing database without changing a byte of it. */
    public LarchOptions readOnly(boolean readOnly) {
        return with(next -> next.readOnly = readOnly);
    }

    public boolean isEncrypted() {
        return values.key != null;
    }

    /**
     * Sets the key of an encrypted database: 32 random bytes as Base64. A new database is made encrypted. One that
     * exists and is plain is refused, until the command {@code larch encrypt} has converted it.
     */
    public LarchOptions encryptionKey(String base64) {
        UserKey key = UserKey.parse(Objects.requireNonNull(base64, "base64"), "The encryption key");
        return with(next -> next.key = key);
    }

    /** Does as {@link #encryptionKey} with the text of a file, which is read now. */
    public LarchOptions encryptionKeyFile(Path file) {
        UserKey key = UserKey.read(Objects.requireNonNull(file, "file"));
        return with(next -> next.key = key);
    }

    /**
     * Sets a key that the database may still be under. If it is, opening it for writing changes its key to the
     * {@link #encryptionKey}, which rewrites no data.
     */
    public LarchOptions previousEncryptionKey(String base64) {
        UserKey key = UserKey.parse(Objects.requireNonNull(base64, "base64"), "The previous encryption key");
        return with(next -> next.previousKey = key);
    }

    /** Does as {@link #previousEncryptionKey} with the text of a file, which is read now. */
    public LarchOptions previousEncryptionKeyFile(Path file) {
        UserKey key = UserKey.read(Objects.requireNonNull(file, "file"));
        return with(next -> next.previousKey = key);
    }

    /** Returns the URL of the replica, if there is one. */
    public Optional<String> replica() {
        return Optional.ofNullable(values.replica).map(StoreAddress::toString);
    }

    /**
     * Sets where a continuous copy of a database in a directory is kept: {@code s3://bucket/shop}, which needs the AWS
     * SDK, or {@code file:/mnt/other-disk/larch/shop}. An empty directory is restored from it. A read-only opening ignores it.
     */
    public LarchOptions replica(String url) {
        if (values.path == null) {
            throw new IllegalArgumentException("Only a database in a directory can have a replica.");
        }
        StoreAddress address = StoreAddress.parse(Objects.requireNonNull(url, "url"));
        return with(next -> next.replica = address);
    }

    /** Sets the URL of an S3 store that is not Amazon's. By default the AWS SDK chooses. */
    public LarchOptions replicaEndpoint(String url) {
        return with(next -> next.replicaAccess = next.replicaAccess.withEndpoint(Objects.requireNonNull(url, "url")));
    }

    /** Sets the region of the replica's bucket. By default the AWS SDK finds it. */
    public LarchOptions replicaRegion(String region) {
        return with(
                next -> next.replicaAccess = next.replicaAccess.withRegion(Objects.requireNonNull(region, "region")));
    }

    public Duration replicaInterval() {
        return values.replicaInterval;
    }

    /** Sets how often new commits are shipped to the replica, with one request; by default every second. */
    public LarchOptions replicaInterval(Duration interval) {
        if (atLeast(Duration.ofMillis(1), interval, "replica's interval").compareTo(Duration.ofDays(1)) > 0) {
            throw new IllegalArgumentException("The replica's interval can be at most a day, but is " + interval + ".");
        }
        return with(next -> next.replicaInterval = interval);
    }

    public Duration replicaRetention() {
        return values.replicaRetention;
    }

    /** Sets how far back the replica can be restored; by default 7 days. It always keeps the newest state. */
    public LarchOptions replicaRetention(Duration retention) {
        return with(next -> next.replicaRetention = atLeast(Duration.ZERO, retention, "replica's retention"));
    }

    /** Returns null unless a replica is to be written. */
    @Nullable
    ReplicaSettings replicaSettings() {
        if (values.replica == null || values.readOnly) {
            return null;
        }
        return new ReplicaSettings(
                values.replica,
                values.replicaAccess,
                values.replicaRetention,
                values.replicaInterval,
                values.lease.dividedBy(3),
                Math.max(values.historyMaxSize, values.checkpointSize),
                Math.min(values.checkpointSize, 16 << 20));
    }

    Credentials credentials() {
        if (values.key == null && values.previousKey != null) {
            throw new IllegalArgumentException("A previous encryption key was given without a present one. Give the key"
                    + " to change to as well. To end encryption, use 'larch decrypt'.");
        }
        return new Credentials(values.key, values.previousKey);
    }

    LarchOptions withKeysOf(LarchOptions other) {
        return with(next -> {
            next.key = other.values.key;
            next.previousKey = other.values.previousKey;
        });
    }

    /** Says where the database is, for errors. */
    String place() {
        if (values.path != null) {
            return values.path.toAbsolutePath().toString();
        }
        return isShared() ? "the tables " + values.tablePrefix + "*" : "memory";
    }

    private LarchOptions with(Consumer<Values> change) {
        Values next = values.copy();
        change.accept(next);
        return new LarchOptions(next);
    }

    private static long heap() {
        return Runtime.getRuntime().maxMemory();
    }

    private static long atLeast(long least, long bytes, String name) {
        if (bytes < least) {
            throw new IllegalArgumentException(
                    "The " + name + " must be at least " + least + " bytes, but is " + bytes + ".");
        }
        return bytes;
    }

    static Duration atLeast(Duration least, Duration value, String name) {
        if (Objects.requireNonNull(value, name).compareTo(least) < 0) {
            throw new IllegalArgumentException(
                    "The " + name + " must be at least " + least.toMillis() + " ms, but is " + value + ".");
        }
        return value;
    }

    private static final class Values implements Cloneable {
        @Nullable
        Path path;

        @Nullable
        Connector connector;

        @Nullable
        Path scratchDirectory;

        @Nullable
        UserKey key;

        @Nullable
        UserKey previousKey;

        @Nullable
        StoreAddress replica;

        StoreAddress.Access replicaAccess = StoreAddress.Access.USUAL;
        Duration replicaInterval = Duration.ofSeconds(1);
        Duration replicaRetention = Duration.ofDays(7);
        String tablePrefix = "larch_";
        Duration maxStaleness = Duration.ZERO;
        Duration lease = Duration.ofSeconds(30);
        Durability durability = Durability.SYNC;
        Duration flushInterval = Duration.ofMillis(200);
        long cacheSize = heap() / 4;
        long queryMemory = heap() / 8;
        long maxTransactionSize = Math.min(heap() / 16, 512 << 20);
        Writers writers = Writers.OPTIMISTIC;
        Duration lockTimeout = Duration.ofSeconds(10);
        long checkpointSize = 64 << 20;
        Duration historyRetention = Duration.ofDays(7);
        Duration historyMaxHold = Duration.ofDays(30);
        long historyMaxSize = 1 << 30;
        Duration longSnapshotWarning = Duration.ofMinutes(5);
        boolean readOnly;

        Values copy() {
            try {
                return (Values) super.clone();
            } catch (CloneNotSupportedException e) {
                throw new AssertionError(e);
            }
        }
    }
}
