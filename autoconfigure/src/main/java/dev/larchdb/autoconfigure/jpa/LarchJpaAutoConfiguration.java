package dev.larchdb.autoconfigure.jpa;

import dev.larchdb.autoconfigure.LarchAutoConfiguration;
import dev.larchdb.data.mapping.internal.load.ForeignEntities;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.jpa.internal.ProvidedEntities;
import dev.larchdb.jpa.internal.copy.ExistingData;
import dev.larchdb.jpa.internal.spring.QueryTexts;
import jakarta.persistence.EntityManagerFactory;
import java.util.Map;
import org.springframework.beans.factory.BeanFactoryInitializer;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.transaction.autoconfigure.TransactionAutoConfiguration;
import org.springframework.boot.transaction.autoconfigure.TransactionManagerCustomizationAutoConfiguration;
import org.springframework.boot.transaction.autoconfigure.TransactionManagerCustomizers;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.Environment;
import org.springframework.core.env.MapPropertySource;
import org.springframework.data.jpa.repository.query.DefaultJpaQueryMethodFactory;
import org.springframework.data.jpa.repository.query.JpaQueryMethodFactory;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.util.function.SingletonSupplier;

/**
 * Puts Larch in the place of the JPA provider. The persistence unit stays the one that Boot or the application declares,
 * so that Hibernate can still be started on it, as it was set up, to copy the data.
 */
@AutoConfiguration(
        after = {LarchAutoConfiguration.class, TransactionManagerCustomizationAutoConfiguration.class},
        before = TransactionAutoConfiguration.class,
        beforeName = {
            LarchJpaAutoConfiguration.HIBERNATE,
            "org.springframework.boot.jdbc.autoconfigure.DataSourceTransactionManagerAutoConfiguration",
            "dev.larchdb.autoconfigure.LarchTransactionAutoConfiguration"
        })
@ConditionalOnClass({EntityManagerFactory.class, LocalContainerEntityManagerFactoryBean.class})
@ConditionalOnBooleanProperty("larch.jpa.enabled")
@ConditionalOnBean(LarchDatabase.class)
@EnableConfigurationProperties(LarchJpaProperties.class)
public final class LarchJpaAutoConfiguration {
    static final String HIBERNATE = "org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration";

    LarchJpaAutoConfiguration() {}

    @Bean({"transactionManager", "larchTransactionManager"})
    @ConditionalOnMissingBean(
            name = "transactionManager",
            value = {LarchTransactionManager.class, JpaTransactionManager.class})
    LarchTransactionManager transactionManager(
            LarchDatabase database, ObjectProvider<TransactionManagerCustomizers> customizers) {
        LarchTransactionManager manager = new LarchTransactionManager(database);
        customizers.ifAvailable(all -> all.customize(manager));
        return manager;
    }

    /** Spring Data JPA asks for its manager by name, so the application's own gets that name too. */
    @Bean
    static BeanFactoryPostProcessor larchJpaManagerName() {
        return beans -> {
            String[] own = beans.getBeanNamesForType(LarchTransactionManager.class, true, false);
            if (own.length == 1 && !beans.containsBean("transactionManager")) {
                beans.registerAlias(own[0], "transactionManager");
            }
        };
    }

    @Bean
    static UnitTakeover larchJpaTakeover(ConfigurableListableBeanFactory beans, Environment environment) {
        return new UnitTakeover(beans, environment);
    }

    @Bean
    ForeignEntities larchJpaEntities(ObjectProvider<EntityManagerFactory> factory) {
        return new ProvidedEntities(SingletonSupplier.of(factory::getObject)::obtain);
    }

    @Bean
    ExistingData larchJpaExistingData(LarchDatabase database) {
        return new ExistingData(database);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(JpaQueryMethodFactory.class)
    static class ForSpringData {
        @Bean
        @ConditionalOnMissingBean
        JpaQueryMethodFactory larchJpaQueryMethodFactory() {
            return new DefaultJpaQueryMethodFactory(new QueryTexts());
        }

        /** Spring Data asks Hibernate to generate repositories ahead of time. Without that they are made at start-up. */
        @Bean
        static BeanFactoryPostProcessor larchJpaAotDefaults(ConfigurableEnvironment environment) {
            return beans -> environment
                    .getPropertySources()
                    .addLast(new MapPropertySource(
                            "larchJpaDefaults", Map.of("spring.aot.jpa.repositories.enabled", "false")));
        }
    }

    /** Where scripts run after the persistence unit is made, the copy follows them, before the application's beans. */
    @Bean
    static BeanFactoryInitializer<ListableBeanFactory> larchJpaDeferredCopy(Environment environment) {
        return beans -> {
            if (UnitTakeover.scriptsComeLater(environment)
                    && beans.getBean(LarchJpaProperties.class).isCopyExisting()) {
                beans.getBean(EntityManagerFactory.class);
                beans.getBean("larchSqlInitialization");
                beans.getBean(ExistingData.class).copyOnce();
            }
        };
    }
}
