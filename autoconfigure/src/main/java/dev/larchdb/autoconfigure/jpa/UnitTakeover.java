package dev.larchdb.autoconfigure.jpa;

import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.jpa.internal.spring.ContextGuest;
import dev.larchdb.jpa.internal.spring.LarchJpaDialect;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.orm.jpa.LocalContainerEntityManagerFactoryBean;
import org.springframework.util.function.SingletonSupplier;

/** Makes Larch the provider of the persistence unit before that is built, and has Larch's transactions serve it. */
final class UnitTakeover implements BeanPostProcessor {
    private final ConfigurableListableBeanFactory beans;
    private final Environment environment;

    UnitTakeover(ConfigurableListableBeanFactory beans, Environment environment) {
        this.beans = beans;
        this.environment = environment;
    }

    static boolean scriptsComeLater(Environment environment) {
        return environment.getProperty("spring.jpa.defer-datasource-initialization", Boolean.class, false);
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String name) {
        if (bean instanceof LocalContainerEntityManagerFactoryBean unit) {
            LarchDatabase database = beans.getBean(LarchDatabase.class);
            // Asking for a bean records no dependency, and the database must outlive the unit.
            for (String each : beans.getBeanNamesForType(LarchDatabase.class, true, false)) {
                beans.registerDependentBean(each, name);
            }
            unit.setPersistenceProvider(new BootProvider(
                    beans, environment, database, unit.getJpaVendorAdapter(), unit.getPersistenceProvider()));
            unit.setJpaVendorAdapter(null);
            unit.setJpaDialect(new LarchJpaDialect(
                    database,
                    entity -> unit.getNativeEntityManagerFactory()
                            .getPersistenceUnitUtil()
                            .getIdentifier(entity)));
            unit.setEntityManagerFactoryInterface(EntityManagerFactory.class);
            unit.setEntityManagerInterface(EntityManager.class);
            unit.setBootstrapExecutor(null);
        } else if (bean instanceof LarchTransactionManager manager
                && beans.getBeanNamesForType(JpaTransactionManager.class, true, false).length == 0) {
            ContextGuest.invite(manager, SingletonSupplier.of(() -> beans.getBean(EntityManagerFactory.class))::obtain);
        }
        return bean;
    }
}
