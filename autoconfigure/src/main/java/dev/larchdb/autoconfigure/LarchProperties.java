package dev.larchdb.autoconfigure;

import dev.larchdb.engine.Durability;
import dev.larchdb.engine.Writers;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.util.unit.DataSize;

/**
 * The settings under {@code larch}. One that is left unset has the engine's default.
 *
 * <p>This class is public for Spring's use. The properties are the API, and its methods are not.
 */
@ConfigurationProperties("larch")
public class LarchProperties {
    /** Directory of the database. It is created if it is missing. */
    private String path = "./larch-data";

    /** Where the data is kept. */
    private Storage storage = Storage.FILE;

    /** With sync, a commit that returned survives a power loss. With async, it is on disk within the flush interval. */
    private Durability durability = Durability.SYNC;

    /** Longest time that an async commit stays off the disk. */
    private @Nullable Duration flushInterval;

    /** Heap that cached pages may take. By default a quarter of the heap. */
    private @Nullable DataSize cacheSize;

    /** Amount of log after which a checkpoint is written. Less opens faster after a crash, and more writes less. */
    private @Nullable DataSize checkpointSize;

    /** Whether to refuse all writes, and change no file. */
    private boolean readOnly;

    private final Transactions transactions = new Transactions();

    private final Queries queries = new Queries();

    private final History history = new History();

    private final Encryption encryption = new Encryption();

    private final Jdbc jdbc = new Jdbc();

    private final Replica replica = new Replica();

    public String getPath() {
        return path;
    }

    public void setPath(String path) {
        this.path = path;
    }

    public Storage getStorage() {
        return storage;
    }

    public void setStorage(Storage storage) {
        this.storage = storage;
    }

    public Durability getDurability() {
        return durability;
    }

    public void setDurability(Durability durability) {
        this.durability = durability;
    }

    public @Nullable Duration getFlushInterval() {
        return flushInterval;
    }

    public void setFlushInterval(@Nullable Duration flushInterval) {
        this.flushInterval = flushInterval;
    }

    public @Nullable DataSize getCacheSize() {
        return cacheSize;
    }

    public void setCacheSize(@Nullable DataSize cacheSize) {
        this.cacheSize = cacheSize;
    }

    public @Nullable DataSize getCheckpointSize() {
        return checkpointSize;
    }

    public void setCheckpointSize(@Nullable DataSize checkpointSize) {
        this.checkpointSize = checkpointSize;
    }

    public boolean isReadOnly() {
        return readOnly;
    }

    public void setReadOnly(boolean readOnly) {
        this.readOnly = readOnly;
    }

    public Transactions getTransactions() {
        return transactions;
    }

    public Queries getQueries() {
        return queries;
    }

    public History getHistory() {
        return history;
    }

    public Encryption getEncryption() {
        return encryption;
    }

    public Replica getReplica() {
        return replica;
    }

    public Jdbc getJdbc() {
        return jdbc;
    }

    /** The places where data can be kept. Constants may be added. */
    public enum Storage {
        /** In the directory that the path names. */
        FILE,
        /** On the heap, until the application stops. */
        MEMORY,
        /** In tables of the application's PostgreSQL data source, which any number of instances may share. */
        JDBC
    }

    /** The settings under {@code larch.replica}. */
    public static class Replica {

        /** Where a continuous copy is kept, such as s3://bucket/shop or file:/mnt/other-disk/larch/shop. */
        private @Nullable String url;

        /** URL of an S3 store that is not Amazon's. */
        private @Nullable String endpoint;

        /** Region of the bucket. By default the AWS SDK finds it. */
        private @Nullable String region;

        /** How often new commits are shipped, which is about how much a lost disk can take with it. */
        private @Nullable Duration interval;

        /** How far back the replica can be restored. The newest state is always kept. */
        private @Nullable Duration retention;

        public @Nullable String getUrl() {
            return url;
        }

        public void setUrl(@Nullable String url) {
            this.url = url;
        }

        public @Nullable String getEndpoint() {
            return endpoint;
        }

        public void setEndpoint(@Nullable String endpoint) {
            this.endpoint = endpoint;
        }

        public @Nullable String getRegion() {
            return region;
        }

        public void setRegion(@Nullable String region) {
            this.region = region;
        }

        public @Nullable Duration getInterval() {
            return interval;
        }

        public void setInterval(@Nullable Duration interval) {
            this.interval = interval;
        }

        public @Nullable Duration getRetention() {
            return retention;
        }

        public void setRetention(@Nullable Duration retention) {
            this.retention = retention;
        }
    }

    /** The settings under {@code larch.jdbc}. */
    public static class Jdbc {
        /** What the names of the tables start with. */
        private String tablePrefix = "larch_";

        /** How long the commits of other instances may stay unseen. With zero, each transaction begins with a round trip. */
        private @Nullable Duration maxStaleness;

        /** How long an instance may be silent before others free what its snapshots need, and waits for a server that is away. */
        private @Nullable Duration lease;

        public String getTablePrefix() {
            return tablePrefix;
        }

        public void setTablePrefix(String tablePrefix) {
            this.tablePrefix = tablePrefix;
        }

        public @Nullable Duration getMaxStaleness() {
            return maxStaleness;
        }

        public void setMaxStaleness(@Nullable Duration maxStaleness) {
            this.maxStaleness = maxStaleness;
        }

        public @Nullable Duration getLease() {
            return lease;
        }

        public void setLease(@Nullable Duration lease) {
            this.lease = lease;
        }
    }

    /** The settings under {@code larch.transactions}. */
    public static class Transactions {
        /** Heap that the changes of one transaction may take. By default a share of the heap. */
        private @Nullable DataSize maxSize;

        /** Age at which an open transaction or snapshot is logged, as it keeps old pages on disk. */
        private @Nullable Duration warnAfter;

        /** Whether writing transactions run side by side, or take turns and never conflict. By default optimistic. */
        private @Nullable Writers writers;

        /** How long a transaction waits for each lock, or for its turn. By default 10 seconds. */
        private @Nullable Duration lockTimeout;

        public @Nullable DataSize getMaxSize() {
            return maxSize;
        }

        public void setMaxSize(@Nullable DataSize maxSize) {
            this.maxSize = maxSize;
        }

        public @Nullable Duration getWarnAfter() {
            return warnAfter;
        }

        public void setWarnAfter(@Nullable Duration warnAfter) {
            this.warnAfter = warnAfter;
        }

        public @Nullable Writers getWriters() {
            return writers;
        }

        public void setWriters(@Nullable Writers writers) {
            this.writers = writers;
        }

        public @Nullable Duration getLockTimeout() {
            return lockTimeout;
        }

        public void setLockTimeout(@Nullable Duration lockTimeout) {
            this.lockTimeout = lockTimeout;
        }
    }

    /** The settings under {@code larch.queries}. */
    public static class Queries {
        /** Heap that all running queries share for sorting and grouping. By default an eighth of the heap. */
        private @Nullable DataSize memory;

        /** Directory for what outgrows that memory. By default the temporary directory. */
        private @Nullable String scratchDirectory;

        public @Nullable DataSize getMemory() {
            return memory;
        }

        public void setMemory(@Nullable DataSize memory) {
            this.memory = memory;
        }

        public @Nullable String getScratchDirectory() {
            return scratchDirectory;
        }

        public void setScratchDirectory(@Nullable String scratchDirectory) {
            this.scratchDirectory = scratchDirectory;
        }
    }

    /** The settings under {@code larch.history}. */
    public static class History {
        /** How long past commits stay readable. Zero turns history off. */
        private @Nullable Duration retention;

        /** Age up to which a commit is kept beyond the retention, for a listener that has not handled it. */
        private @Nullable Duration maxHold;

        /** Disk space that history may take. Beyond it, the oldest commits go first. */
        private @Nullable DataSize maxSize;

        public @Nullable Duration getRetention() {
            return retention;
        }

        public void setRetention(@Nullable Duration retention) {
            this.retention = retention;
        }

        public @Nullable Duration getMaxHold() {
            return maxHold;
        }

        public void setMaxHold(@Nullable Duration maxHold) {
            this.maxHold = maxHold;
        }

        public @Nullable DataSize getMaxSize() {
            return maxSize;
        }

        public void setMaxSize(@Nullable DataSize maxSize) {
            this.maxSize = maxSize;
        }
    }

    /** The settings under {@code larch.encryption}. */
    public static class Encryption {
        /** Key of an encrypted database: 32 random bytes as Base64. A new database is made encrypted. */
        private @Nullable String key;

        /** File that holds the key, in place of the key itself. */
        private @Nullable String keyFile;

        /** Key that the database may still be under. If it is, start-up changes it to the present key. */
        private @Nullable String previousKey;

        /** File that holds the previous key, in place of that key itself. */
        private @Nullable String previousKeyFile;

        public @Nullable String getKey() {
            return key;
        }

        public void setKey(@Nullable String key) {
            this.key = key;
        }

        public @Nullable String getKeyFile() {
            return keyFile;
        }

        public void setKeyFile(@Nullable String keyFile) {
            this.keyFile = keyFile;
        }

        public @Nullable String getPreviousKey() {
            return previousKey;
        }

        public void setPreviousKey(@Nullable String previousKey) {
            this.previousKey = previousKey;
        }

        public @Nullable String getPreviousKeyFile() {
            return previousKeyFile;
        }

        public void setPreviousKeyFile(@Nullable String previousKeyFile) {
            this.previousKeyFile = previousKeyFile;
        }
    }
}
