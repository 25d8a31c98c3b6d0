package dev.larchdb.autoconfigure.jpa;

import dev.larchdb.autoconfigure.jpa.LarchJpaProperties.NativeQueries;
import dev.larchdb.autoconfigure.jpa.internal.report.ApplicationSurvey;
import dev.larchdb.autoconfigure.jpa.internal.report.StartupReport;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.internal.Templates;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Schema;
import dev.larchdb.jpa.LarchPersistenceProvider;
import dev.larchdb.jpa.internal.LarchEntityManagerFactory;
import dev.larchdb.jpa.internal.UnitSettings;
import dev.larchdb.jpa.internal.copy.ExistingData;
import dev.larchdb.jpa.internal.copy.SourceDatabase;
import dev.larchdb.jpa.internal.error.Obstacles;
import dev.larchdb.jpa.internal.error.ObstaclesException;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceConfiguration;
import jakarta.persistence.spi.PersistenceProvider;
import jakarta.persistence.spi.PersistenceUnitInfo;
import jakarta.persistence.spi.ProviderUtil;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.sql.DataSource;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.orm.jpa.JpaVendorAdapter;

/** Larch's provider within an application: it reports what stands in the way, makes the factory, and copies the old data. */
final class BootProvider implements PersistenceProvider {
    private static final Log LOG = LogFactory.getLog(LarchPersistenceProvider.class);
    private static final String NO_COLUMN_DEFAULTS = "larch.jpa.column-defaults=false";

    private final PersistenceProvider plain = new LarchPersistenceProvider();
    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;
    private final LarchDatabase database;
    private final @Nullable JpaVendorAdapter oldAdapter;
    private final @Nullable PersistenceProvider oldProvider;

    BootProvider(
            ConfigurableListableBeanFactory beans,
            Environment environment,
            LarchDatabase database,
            @Nullable JpaVendorAdapter oldAdapter,
            @Nullable PersistenceProvider oldProvider) {
        this.beans = beans;
        this.environment = environment;
        this.database = database;
        this.oldAdapter = oldAdapter;
        this.oldProvider =
                oldProvider != null || oldAdapter == null ? oldProvider : oldAdapter.getPersistenceProvider();
    }

    @Override
    public EntityManagerFactory createContainerEntityManagerFactory(
            PersistenceUnitInfo unit, @Nullable Map<?, ?> given) {
        // A migration may have to make room for the schema that the factory is about to store.
        beans.getBeanProvider(LarchTemplate.class).forEach(Templates::migrate);
        LarchJpaProperties properties = beans.getBean(LarchJpaProperties.class);
        ExistingData existing = beans.getBean(ExistingData.class);
        Map<String, Object> settings = settingsOf(unit, given);
        SourceDatabase source = sourceOf(unit, settings);
        StartupReport report = new StartupReport(properties.getNativeQueries() == NativeQueries.FAIL_AT_STARTUP);
        ApplicationSurvey survey = new ApplicationSurvey(beans, report);
        Boolean stated = properties.getColumnDefaults();
        LarchEntityManagerFactory factory =
                factory(unit, settings, stated != null ? stated : hadGeneratedSchema(source), survey);
        survey.check(unit, factory, database.options().isShared());
        if (factory != null) {
            existing.attach(factory.mappings(), source);
            if (source != null && !properties.isCopyExisting() && existing.awaitsCopy()) {
                report.warning("Larch is empty, and gets none of the rows that the old database or its scripts have. To"
                        + " have them, set larch.jpa.copy-existing=true.");
            }
        }
        report.deliver();

        if (UnitTakeover.scriptsComeLater(environment)) {
            existing.beforeDeferredScripts(properties.isCopyExisting());
        } else if (properties.isCopyExisting()) {
            existing.copyOnce();
        }
        return Objects.requireNonNull(factory);
    }

    private @Nullable LarchEntityManagerFactory factory(
            PersistenceUnitInfo unit, Map<String, Object> settings, boolean columnDefaults, ApplicationSurvey survey) {
        Map<String, Object> all = new HashMap<>(settings);
        all.put(UnitSettings.DATABASE, database);
        Obstacles obstacles = new Obstacles();
        UnitSettings read = UnitSettings.of(unit, all, obstacles);
        survey.checkBeforeMapping(read.classes(), settings).forEach(obstacles::add);
        try {
            return new LarchEntityManagerFactory(read.with(beans::createBean, columnDefaults), obstacles);
        } catch (ObstaclesException e) {
            e.obstacles().forEach(survey.report()::obstacle);
            return null;
        }
    }

    /**
     * Where scripts made the tables, a column without a stated length or scale may have had any. The database remembers that,
     * so that taking the scripts out does not begin to round its numbers.
     */
    private boolean hadGeneratedSchema(@Nullable SourceDatabase source) {
        boolean generated = source != null
                ? source.hasGeneratedTables()
                : !Set.of("none", "validate").contains(environment.getProperty("spring.jpa.hibernate.ddl-auto", ""));
        boolean remembered = database.read(now -> Schema.of(now).migrations().containsKey(NO_COLUMN_DEFAULTS));
        if (!generated && !remembered && !database.options().readOnly()) {
            database.write(transaction -> Schema.of(transaction).recordMigration(NO_COLUMN_DEFAULTS));
        }
        boolean hold = generated && !remembered;
        LOG.info((hold
                        ? "Columns have Hibernate's default length and scale"
                        : "Columns have only the limits that their annotations state")
                + "; larch.jpa.column-defaults=" + !hold + " changes that.");
        return hold;
    }

    private Map<String, Object> settingsOf(PersistenceUnitInfo unit, @Nullable Map<?, ?> given) {
        Map<String, Object> settings = new HashMap<>();
        if (oldAdapter != null) {
            settings.putAll(oldAdapter.getJpaPropertyMap(unit));
        }
        if (given != null) {
            given.forEach((name, value) -> settings.put(String.valueOf(name), value));
        }
        return settings;
    }

    private @Nullable SourceDatabase sourceOf(PersistenceUnitInfo unit, Map<String, Object> settings) {
        DataSource dataSource = unit.getNonJtaDataSource();
        return oldProvider == null
                        || dataSource == null
                        || !oldProvider.getClass().getName().contains("Hibernate")
                ? null
                : new SourceDatabase(oldProvider, unit, dataSource, settings);
    }

    @Override
    public @Nullable EntityManagerFactory createEntityManagerFactory(String unitName, @Nullable Map<?, ?> properties) {
        return plain.createEntityManagerFactory(unitName, properties);
    }

    @Override
    public @Nullable EntityManagerFactory createEntityManagerFactory(PersistenceConfiguration configuration) {
        return plain.createEntityManagerFactory(configuration);
    }

    @Override
    public void generateSchema(PersistenceUnitInfo unit, @Nullable Map<?, ?> properties) {
        plain.generateSchema(unit, properties);
    }

    @Override
    public boolean generateSchema(String unitName, @Nullable Map<?, ?> properties) {
        return plain.generateSchema(unitName, properties);
    }

    @Override
    public ProviderUtil getProviderUtil() {
        return plain.getProviderUtil();
    }
}
