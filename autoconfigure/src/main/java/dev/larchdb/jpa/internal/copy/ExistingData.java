package dev.larchdb.jpa.internal.copy;

import dev.larchdb.data.mapping.internal.load.EntitySession;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Transaction;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.engine.item.ItemSpace;
import dev.larchdb.jpa.internal.model.EntityMappings;
import jakarta.persistence.PersistenceException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Objects;
import java.util.stream.Collectors;
import javax.sql.DataSource;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/** Decides when the rows of the application's SQL database become Larch's entities. */
public final class ExistingData implements AutoCloseable {
    private static final Log LOG = LogFactory.getLog(ExistingData.class);

    /** The copy is recorded as a migration, so that a database that the application has emptied stays empty. */
    private static final String COPIED = "larch.jpa.copy-existing";

    private final LarchDatabase database;
    private @Nullable EntityMappings mappings;
    private @Nullable SourceDatabase source;

    public ExistingData(LarchDatabase database) {
        this.database = database;
    }

    /** The source is null if the application has no Hibernate or no {@code DataSource}. */
    public void attach(EntityMappings unit, @Nullable SourceDatabase old) {
        mappings = unit;
        source = old;
    }

    /** Tells whether Larch has none of the unit's entities, and has never been filled. */
    public boolean awaitsCopy() {
        return database.read(this::awaitsCopy);
    }

    /** Makes the tables that Hibernate would have made. It stays started only if the copy is going to need it. */
    public void beforeDeferredScripts(boolean copyFollows) {
        if (source != null) {
            source.makeTablesForScripts(true);
            if (!copyFollows || !awaitsCopy()) {
                source.close();
            }
        }
    }

    /** Copies everything in one commit, unless Larch has any of the unit's entities or has been filled before. */
    public void copyOnce() {
        if (database.options().readOnly() || !awaitsCopy()) {
            LOG.info(
                    "larch.jpa.copy-existing copies nothing, since the Larch database has been filled before or is read-only.");
            return;
        } else if (source == null) {
            throw new PersistenceException("larch.jpa.copy-existing reads the old database through Hibernate and the"
                    + " application's DataSource, and one of them is missing. Put it back until the data has been copied,"
                    + " or take the property out to start empty.");
        }
        long start = System.nanoTime();
        try (SourceDatabase old = source) {
            old.factory();
            long count = old.inOneState(connection ->
                    mappings().sessions().access().writeAnySize(transaction -> fill(transaction, old, connection)));
            LOG.info("Copied " + count + " entities into Larch in " + (System.nanoTime() - start) / 1_000_000
                    + " ms. The old database is no longer read or written by JPA.");
            if (!old.hasGeneratedTables()) {
                warnOfRules(old);
            }
        } catch (RuntimeException e) {
            throw new PersistenceException(
                    "The old database could not be copied into Larch: "
                            + NestedExceptionUtils.getMostSpecificCause(e).getMessage()
                            + "\nNothing was copied, and the next start will try again.",
                    e);
        }
    }

    /**
     * Prepares for the SQL scripts of a test. It returns null where they cannot be carried over, since that would replace
     * entities that outlive the test.
     */
    public @Nullable Relay relay(boolean rolledBack) {
        if (source == null) {
            return null;
        }
        source.makeTablesForScripts(false);
        if (!rolledBack
                && (database.options().path().isPresent() || database.options().isShared())) {
            LOG.warn("This test's @Sql scripts change only the old database. For Larch to get their rows, set"
                    + " larch.storage=memory or make the test @Transactional.");
            return null;
        }
        return new Relay(source, rolledBack);
    }

    @Override
    public void close() {
        if (source != null) {
            source.close();
        }
    }

    /** The copy has been committed, so nothing here may fail the start. */
    private void warnOfRules(SourceDatabase old) {
        try (Connection connection = old.dataSource().getConnection()) {
            LOG.warn("Larch has only the rules that annotations state, and none of the old tables' checks and triggers."
                    + TableRules.unstated(mappings(), connection).stream()
                            .map(rule -> "\n  - " + rule)
                            .collect(Collectors.joining()));
        } catch (SQLException | RuntimeException e) {
            LOG.warn("The constraints of the old tables could not be compared with the annotations.", e);
        }
    }

    private long fill(Transaction transaction, SourceDatabase old, Connection connection) {
        // Another instance may have been quicker.
        if (!awaitsCopy(transaction)) {
            return 0;
        }
        long count = UnitCopy.run(mappings(), mappings().sessions().open(transaction), old.factory(), connection);
        if (count > 0) {
            Schema.of(transaction).recordMigration(COPIED);
            transaction.setNote("Copied from the SQL database");
        }
        return count;
    }

    private boolean awaitsCopy(ItemSpace space) {
        EntitySession session = mappings().sessions().open(space);
        return !Schema.of(space).migrations().containsKey(COPIED)
                && mappings().roots().stream().allMatch(root -> session.count(root.model) == 0);
    }

    private EntityMappings mappings() {
        return Objects.requireNonNull(mappings, "The persistence unit has not been made.");
    }

    /** The connection on which a test's scripts run. If the test is rolled back, so is what they do to the SQL database. */
    public final class Relay implements AutoCloseable {
        private final SourceDatabase old;
        private final DataSource dataSource;
        private final Connection connection;

        private Relay(SourceDatabase old, boolean rolledBack) {
            this.old = old;
            this.dataSource = old.dataSource();
            try {
                this.connection = dataSource.getConnection();
                connection.setAutoCommit(!rolledBack);
            } catch (SQLException e) {
                throw SourceDatabase.unreachable(e);
            }
            TransactionSynchronizationManager.bindResource(dataSource, new ConnectionHolder(connection));
        }

        /** Replaces Larch's entities with the rows, in the thread's transaction if there is one. */
        public void carryOver() {
            mappings().sessions().access().writeAnySize(transaction -> {
                mappings().deleteAll(transaction);
                return UnitCopy.run(mappings(), mappings().sessions().open(transaction), old.factory(), connection);
            });
        }

        @Override
        public void close() {
            TransactionSynchronizationManager.unbindResource(dataSource);
            try (connection) {
                if (!connection.getAutoCommit()) {
                    connection.rollback();
                    connection.setAutoCommit(true);
                }
            } catch (SQLException e) {
                throw SourceDatabase.unreachable(e);
            }
        }
    }
}
