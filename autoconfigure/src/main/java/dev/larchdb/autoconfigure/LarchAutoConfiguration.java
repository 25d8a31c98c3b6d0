package dev.larchdb.autoconfigure;

import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.mapping.LarchCustomConversions;
import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.Migration;
import dev.larchdb.data.template.internal.Templates;
import dev.larchdb.data.transaction.LarchExceptionTranslator;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.internal.storage.jdbc.JdbcStorage;
import java.util.List;
import javax.sql.DataSource;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.persistence.autoconfigure.EntityScanner;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;

/** Opens the database and maps the application's entities. Each bean gives way to the application's own. */
@AutoConfiguration
@EnableConfigurationProperties(LarchProperties.class)
public final class LarchAutoConfiguration {
    LarchAutoConfiguration() {}

    @Bean
    @ConditionalOnMissingBean
    LarchDatabase larchDatabase(
            LarchProperties properties, ObjectProvider<DataSource> dataSources, ConfigurableListableBeanFactory beans) {
        LarchOptions options = DatabaseOptions.from(properties, dataSources);
        if (options.isShared()) {
            // A provider records no dependency, and the pool must outlive the database.
            for (String pool : beans.getBeanNamesForType(DataSource.class)) {
                beans.registerDependentBean(pool, "larchDatabase");
            }
            if (!JdbcStorage.exists(new JdbcStorage.Settings(
                    dataSources.getObject()::getConnection, options.tablePrefix(), options.lease()))) {
                SqlInitialization.runIfIndependent(beans);
            }
        }
        return LarchDatabase.open(options);
    }

    @Bean
    @Lazy
    static SqlInitialization larchSqlInitialization() {
        return new SqlInitialization();
    }

    @Bean
    @ConditionalOnMissingBean
    LarchCustomConversions larchCustomConversions() {
        return new LarchCustomConversions(List.of());
    }

    @Bean
    @ConditionalOnMissingBean
    LarchMappingContext larchMappingContext(ApplicationContext application, LarchCustomConversions conversions)
            throws ClassNotFoundException {
        LarchMappingContext context = new LarchMappingContext(conversions);
        context.setInitialEntitySet(new EntityScanner(application).scan(Entity.class));
        return context;
    }

    @Bean
    @ConditionalOnMissingBean
    LarchTemplate larchTemplate(LarchDatabase database, LarchMappingContext context, ListableBeanFactory beans) {
        LarchTemplate template = new LarchTemplate(database, context);
        if (hasMigrations(beans)) {
            Templates.setMigrationSource(
                    template,
                    () -> beans.getBeanProvider(Migration.class).orderedStream().toList());
        }
        return template;
    }

    /** Migrates before the application's own beans are made, and so before any of them begins a transaction. */
    @Bean
    static BeanFactoryInitializer<ListableBeanFactory> larchMigrationRunner() {
        return beans -> {
            if (hasMigrations(beans)) {
                beans.getBeanProvider(LarchTemplate.class).forEach(Templates::migrate);
            }
        };
    }

    private static boolean hasMigrations(ListableBeanFactory beans) {
        return BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, Migration.class, true, false).length > 0;
    }

    @Bean
    @ConditionalOnMissingBean
    static LarchExceptionTranslator larchExceptionTranslator() {
        return new LarchExceptionTranslator();
    }
}
