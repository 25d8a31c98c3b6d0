package dev.larchdb.jpa.internal.copy;

import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.spi.PersistenceProvider;
import jakarta.persistence.spi.PersistenceUnitInfo;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * The application's SQL database, with Hibernate as the application has set it up. Hibernate starts only when it is
 * needed, and then runs no callback and no validation.
 *
 * <p>Whatever {@code ddl-auto} says, no table that outlives the process is dropped or altered.
 */
public final class SourceDatabase implements AutoCloseable {
    private static final String DDL = "hibernate.hbm2ddl.auto";
    private static final String STANDARD_DDL = "jakarta.persistence.schema-generation.database.action";
    private static final Set<String> RECREATING = Set.of("create", "create-drop", "drop-and-create");
    private static final Map<String, String> ONLY_READING = Map.of(
            "hibernate.jpa_callbacks.enabled", "false",
            "jakarta.persistence.validation.mode", "none",
            "jakarta.persistence.schema-generation.scripts.action", "none",
            "hibernate.cache.use_second_level_cache", "false",
            "hibernate.cache.use_query_cache", "false",
            "hibernate.show_sql", "false",
            "hibernate.query.startup_check", "false",
            "hibernate.query.mutation_strategy.global_temporary.create_tables", "false",
            "hibernate.query.mutation_strategy.persistent.create_tables", "false",
            "hibernate.default_batch_fetch_size", "256");

    private final PersistenceProvider provider;
    private final PersistenceUnitInfo unit;
    private final DataSource dataSource;
    private final Map<String, ?> settings;
    private @Nullable EntityManagerFactory factory;

    public SourceDatabase(
            PersistenceProvider provider, PersistenceUnitInfo unit, DataSource dataSource, Map<String, ?> settings) {
        this.provider = provider;
        this.unit = unit;
        this.dataSource = dataSource;
        this.settings = settings;
    }

    /** Tells whether the application leaves its tables to Hibernate. */
    public boolean hasGeneratedTables() {
        return RECREATING.contains(configuredAction())
                || Set.of("update", "create-only").contains(configuredAction());
    }

    DataSource dataSource() {
        return dataSource;
    }

    /** Lends a connection that only reads, and whose transactions each see one state if the database can do that. */
    <T> T inOneState(Function<Connection, T> work) {
        try (Connection connection = dataSource.getConnection()) {
            int isolation = connection.getTransactionIsolation();
            boolean readOnly = connection.isReadOnly();
            if (connection.getMetaData().supportsTransactionIsolationLevel(Connection.TRANSACTION_REPEATABLE_READ)) {
                connection.setTransactionIsolation(Connection.TRANSACTION_REPEATABLE_READ);
            }
            connection.setReadOnly(true);
            try {
                return work.apply(connection);
            } finally {
                connection.setReadOnly(readOnly);
                connection.setTransactionIsolation(isolation);
            }
        } catch (SQLException e) {
            throw unreachable(e);
        }
    }

    static PersistenceException unreachable(SQLException cause) {
        return new PersistenceException("The DataSource cannot be used: " + cause.getMessage(), cause);
    }

    /** Has Hibernate make the tables that scripts are about to fill, if it would have made them. */
    void makeTablesForScripts(boolean afresh) {
        if (factory == null) {
            String action = tableAction(true, afresh);
            if (action != null) {
                factory = start(action);
            }
        }
    }

    EntityManagerFactory factory() {
        if (factory == null) {
            factory = start(tableAction(false, false));
        }
        return factory;
    }

    /** Stops Hibernate, which may be started again. */
    @Override
    public void close() {
        if (factory != null) {
            factory.close();
            factory = null;
        }
    }

    private @Nullable String tableAction(boolean forScripts, boolean afresh) {
        String configured = configuredAction();
        if (!hasGeneratedTables()) {
            return null;
        }
        try (Connection connection = dataSource.getConnection()) {
            boolean inMemory =
                    connection.getMetaData().getURL().matches("(?s)jdbc:(h2:mem|hsqldb:mem|derby:memory):.*");
            if (hasTables(connection)) {
                // Another context of the same tests has filled a database that has a name.
                return inMemory && afresh && RECREATING.contains(configured) ? "create" : null;
            } else if (!inMemory && !forScripts) {
                return null;
            }
            return "update".equals(configured) ? "update" : "create-only";
        } catch (SQLException e) {
            throw unreachable(e);
        }
    }

    private String configuredAction() {
        return String.valueOf(settings.containsKey(DDL) ? settings.get(DDL) : settings.get(STANDARD_DDL));
    }

    private static boolean hasTables(Connection connection) throws SQLException {
        try (ResultSet tables = connection
                .getMetaData()
                .getTables(
                        connection.getCatalog(), connection.getSchema(), "%", new String[] {"TABLE", "BASE TABLE"})) {
            return tables.next();
        }
    }

    private EntityManagerFactory start(@Nullable String tableAction) {
        Map<String, Object> all = new HashMap<>(settings);
        all.putAll(ONLY_READING);
        all.put(DDL, tableAction == null ? "none" : tableAction);
        all.remove(STANDARD_DDL);
        if (tableAction == null) {
            all.put(STANDARD_DDL, "none");
        }
        return provider.createContainerEntityManagerFactory(unit, all);
    }
}
