package dev.larchdb.autoconfigure;

import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import java.util.Arrays;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.AnnotatedBeanDefinition;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.transaction.autoconfigure.TransactionAutoConfiguration;
import org.springframework.boot.transaction.autoconfigure.TransactionManagerCustomizationAutoConfiguration;
import org.springframework.boot.transaction.autoconfigure.TransactionManagerCustomizers;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Fallback;
import org.springframework.core.Ordered;
import org.springframework.core.type.MethodMetadata;
import org.springframework.transaction.TransactionManager;
import org.springframework.util.ClassUtils;

/**
 * Registers {@code larchTransactionManager}. It is the default manager, unless the application uses JPA or Spring
 * Data JDBC, or declares a manager of its own.
 *
 * <p>Boot's managers back off when there is any other, so this one comes after them, as a fallback. Once all beans
 * are known, it is made primary if its only rival is the manager that Boot adds for any {@code DataSource}.
 */
@AutoConfiguration(
        after = {LarchAutoConfiguration.class, TransactionManagerCustomizationAutoConfiguration.class},
        afterName = {
            "org.springframework.boot.hibernate.autoconfigure.HibernateJpaAutoConfiguration",
            "org.springframework.boot.transaction.jta.autoconfigure.JtaAutoConfiguration",
            "org.springframework.boot.data.neo4j.autoconfigure.DataNeo4jAutoConfiguration",
            "org.springframework.boot.r2dbc.autoconfigure.R2dbcTransactionManagerAutoConfiguration",
            LarchTransactionAutoConfiguration.DATA_SOURCE_MANAGER
        },
        before = TransactionAutoConfiguration.class)
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@ConditionalOnBean(LarchDatabase.class)
@ConditionalOnMissingBean(LarchTransactionManager.class)
public final class LarchTransactionAutoConfiguration {
    static final String DATA_SOURCE_MANAGER =
            "org.springframework.boot.jdbc.autoconfigure.DataSourceTransactionManagerAutoConfiguration";
    private static final String DATA_JDBC = "org.springframework.data.jdbc.core.mapping.JdbcMappingContext";
    private static final String NAME = "larchTransactionManager";

    LarchTransactionAutoConfiguration() {}

    @Bean(NAME)
    @Fallback
    LarchTransactionManager larchTransactionManager(
            LarchDatabase database, ObjectProvider<TransactionManagerCustomizers> customizers) {
        LarchTransactionManager manager = new LarchTransactionManager(database);
        customizers.ifAvailable(all -> all.customize(manager));
        return manager;
    }

    @Bean
    static BeanFactoryPostProcessor larchTransactionManagerPrecedence() {
        return beans -> {
            boolean unrivalled = Arrays.stream(beans.getBeanNamesForType(TransactionManager.class, true, false))
                    .allMatch(name -> name.equals(NAME) || isForBareDataSource(beans, name));
            if (unrivalled && !usesDataJdbc(beans)) {
                beans.getBeanDefinition(NAME).setFallback(false);
                beans.getBeanDefinition(NAME).setPrimary(true);
            }
        };
    }

    private static boolean isForBareDataSource(ConfigurableListableBeanFactory beans, String name) {
        MethodMetadata method = beans.containsBeanDefinition(name)
                        && beans.getBeanDefinition(name) instanceof AnnotatedBeanDefinition definition
                ? definition.getFactoryMethodMetadata()
                : null;
        return method != null && method.getDeclaringClassName().startsWith(DATA_SOURCE_MANAGER);
    }

    private static boolean usesDataJdbc(ConfigurableListableBeanFactory beans) {
        ClassLoader loader = beans.getBeanClassLoader();
        return ClassUtils.isPresent(DATA_JDBC, loader)
                && beans.getBeanNamesForType(ClassUtils.resolveClassName(DATA_JDBC, loader), true, false).length > 0;
    }
}
