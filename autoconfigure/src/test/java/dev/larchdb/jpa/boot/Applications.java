package dev.larchdb.jpa.boot;

import dev.larchdb.autoconfigure.LarchAutoConfiguration;
import dev.larchdb.autoconfigure.LarchTransactionAutoConfiguration;
import dev.larchdb.autoconfigure.jpa.LarchJpaAutoConfiguration;
import dev.larchdb.autoconfigure.jpa.LarchJpaDefaultsAutoConfiguration;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.data.jpa.autoconfigure.DataJpaRepositoriesAutoConfiguration;
import org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceInitializationAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceTransactionManagerAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.transaction.autoconfigure.TransactionAutoConfiguration;

/** Starts applications that have Hibernate, H2 and Larch, and of Boot only what those need. */
final class Applications {
    private Applications() {}

    /** Returns an application whose entities and repositories lie in the package of a class. */
    static ApplicationContextRunner around(Class<?> type) {
        return new ApplicationContextRunner()
                .withInitializer(context ->
                        AutoConfigurationPackages.register((BeanDefinitionRegistry) context, type.getPackageName()))
                .withPropertyValues("larch.storage=memory", "larch.jpa.enabled=true")
                .withConfiguration(AutoConfigurations.of(
                        DataSourceAutoConfiguration.class,
                        DataSourceInitializationAutoConfiguration.class,
                        DataSourceTransactionManagerAutoConfiguration.class,
                        HibernateJpaAutoConfiguration.class,
                        DataJpaRepositoriesAutoConfiguration.class,
                        TransactionAutoConfiguration.class,
                        LarchAutoConfiguration.class,
                        LarchTransactionAutoConfiguration.class,
                        LarchJpaAutoConfiguration.class,
                        LarchJpaDefaultsAutoConfiguration.class));
    }
}
