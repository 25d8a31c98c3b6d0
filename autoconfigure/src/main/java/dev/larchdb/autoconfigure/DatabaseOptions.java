package dev.larchdb.autoconfigure;

import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.error.EncryptionKeyException;
import java.nio.file.Path;
import java.util.function.BiFunction;
import javax.sql.DataSource;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.util.Assert;

/** Turns the settings into the engine's options, and names the property whose value the engine refuses. */
final class DatabaseOptions {
    private LarchOptions options = LarchOptions.inMemory();

    private DatabaseOptions() {}

    static LarchOptions from(LarchProperties properties, ObjectProvider<DataSource> dataSources) {
        DatabaseOptions to = new DatabaseOptions();
        if (properties.getStorage() == LarchProperties.Storage.FILE) {
            to.set("path", properties.getPath(), (unused, path) -> LarchOptions.at(directory(path, "./larch-data")));
        } else if (properties.getStorage() == LarchProperties.Storage.JDBC) {
            to.set("storage", "jdbc", (unused, jdbc) -> LarchOptions.jdbc(dataSource(dataSources)));
            to.set("jdbc.table-prefix", properties.getJdbc().getTablePrefix(), LarchOptions::tablePrefix);
            to.set("jdbc.max-staleness", properties.getJdbc().getMaxStaleness(), LarchOptions::maxStaleness);
            to.set("jdbc.lease", properties.getJdbc().getLease(), LarchOptions::lease);
        }
        to.set("durability", properties.getDurability(), LarchOptions::durability);
        to.set("flush-interval", properties.getFlushInterval(), LarchOptions::flushInterval);
        to.set("cache-size", properties.getCacheSize(), (it, size) -> it.cacheSize(size.toBytes()));
        to.set("checkpoint-size", properties.getCheckpointSize(), (it, size) -> it.checkpointSize(size.toBytes()));
        to.set("read-only", properties.isReadOnly(), LarchOptions::readOnly);
        LarchProperties.Transactions transactions = properties.getTransactions();
        to.set("transactions.max-size", transactions.getMaxSize(), (it, size) -> it.maxTransactionSize(size.toBytes()));
        to.set("transactions.warn-after", transactions.getWarnAfter(), LarchOptions::longSnapshotWarning);
        to.set("transactions.writers", transactions.getWriters(), LarchOptions::writers);
        to.set("transactions.lock-timeout", transactions.getLockTimeout(), LarchOptions::lockTimeout);
        LarchProperties.Queries queries = properties.getQueries();
        to.set("queries.memory", queries.getMemory(), (it, size) -> it.queryMemory(size.toBytes()));
        to.set(
                "queries.scratch-directory",
                queries.getScratchDirectory(),
                (it, path) -> it.scratchDirectory(directory(path, "the temporary directory")));
        LarchProperties.History history = properties.getHistory();
        to.set("history.retention", history.getRetention(), LarchOptions::historyRetention);
        to.set("history.max-hold", history.getMaxHold(), LarchOptions::historyMaxHold);
        to.set("history.max-size", history.getMaxSize(), (it, size) -> it.historyMaxSize(size.toBytes()));
        to.setKeys(properties.getEncryption());
        if (properties.getStorage() != LarchProperties.Storage.MEMORY) {
            to.setReplica(properties.getReplica());
        } else if (properties.getReplica().getUrl() != null) {
            // A test that swaps the storage must not take over the application's replica.
            LogFactory.getLog(LarchAutoConfiguration.class)
                    .warn("larch.replica.url is ignored, since larch.storage is memory.");
        }
        return to.options;
    }

    private void setReplica(LarchProperties.Replica replica) {
        setUrl("replica.url", replica.getUrl(), LarchOptions::replica);
        setUrl("replica.endpoint", replica.getEndpoint(), LarchOptions::replicaEndpoint);
        set("replica.region", replica.getRegion(), LarchOptions::replicaRegion);
        set("replica.interval", replica.getInterval(), LarchOptions::replicaInterval);
        set("replica.retention", replica.getRetention(), LarchOptions::replicaRetention);
    }

    /** A URL with a user or a query may hold credentials, which Boot's own exception would have printed. */
    private void setUrl(String name, @Nullable String url, BiFunction<LarchOptions, String, LarchOptions> setter) {
        try {
            set(name, url, setter);
        } catch (InvalidConfigurationPropertyValueException e) {
            throw url != null && url.matches("(?s).*[@?].*")
                    ? new IllegalArgumentException(e.getName() + ": " + e.getReason())
                    : e;
        }
    }

    private void setKeys(LarchProperties.Encryption keys) {
        if ((keys.getKey() != null && keys.getKeyFile() != null)
                || (keys.getPreviousKey() != null && keys.getPreviousKeyFile() != null)) {
            throw new EncryptionKeyException(
                    "Under larch.encryption, a key is given both as text and as a file. Set only one.");
        }
        setSecret("key", keys.getKey(), LarchOptions::encryptionKey);
        setSecret("key-file", keys.getKeyFile(), (it, file) -> it.encryptionKeyFile(keyFile(file)));
        setSecret("previous-key", keys.getPreviousKey(), LarchOptions::previousEncryptionKey);
        setSecret(
                "previous-key-file",
                keys.getPreviousKeyFile(),
                (it, file) -> it.previousEncryptionKeyFile(keyFile(file)));
        if (!options.isEncrypted() && (keys.getPreviousKey() != null || keys.getPreviousKeyFile() != null)) {
            throw new EncryptionKeyException(
                    "Under larch.encryption, only a previous key is set. Set the key to change to as"
                            + " well. To end encryption, use 'larch decrypt'.");
        }
    }

    // An empty variable in a deployment must not leave a new database plain.
    private static Path keyFile(String path) {
        Assert.hasText(path, "It is empty. Name the file that holds the key.");
        return Path.of(path);
    }

    /** Boot's own exception for a bad value would have that value printed. */
    private void setSecret(String name, @Nullable String value, BiFunction<LarchOptions, String, LarchOptions> setter) {
        try {
            if (value != null) {
                options = setter.apply(options, value);
            }
        } catch (IllegalArgumentException e) {
            throw new EncryptionKeyException("larch.encryption." + name + ": " + e.getMessage());
        }
    }

    // An empty variable in a deployment must not put the database in the working directory.
    private static Path directory(String path, String fallback) {
        Assert.hasText(path, "Name a directory, or take the property out to use " + fallback + ".");
        return Path.of(path);
    }

    private static DataSource dataSource(ObjectProvider<DataSource> dataSources) {
        DataSource only = dataSources.getIfUnique();
        if (only == null) {
            throw new IllegalArgumentException(
                    "It needs one DataSource, or a primary one. Add spring-boot-starter-jdbc and the PostgreSQL driver, and set spring.datasource.url.");
        }
        return only;
    }

    private <T> void set(String name, @Nullable T value, BiFunction<LarchOptions, T, LarchOptions> setter) {
        try {
            if (value != null) {
                options = setter.apply(options, value);
            }
        } catch (IllegalArgumentException e) {
            throw new InvalidConfigurationPropertyValueException("larch." + name, value, e.getMessage());
        }
    }
}
