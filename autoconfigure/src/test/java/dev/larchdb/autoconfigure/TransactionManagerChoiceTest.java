package dev.larchdb.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.autoconfigure.school.Students;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.data.jdbc.autoconfigure.DataJdbcRepositoriesAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceTransactionManagerAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.JdbcTemplateAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.transaction.autoconfigure.TransactionAutoConfiguration;
import org.springframework.boot.transaction.autoconfigure.TransactionManagerCustomizationAutoConfiguration;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.TransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

class TransactionManagerChoiceTest {
    private static final String LARCH = "larchTransactionManager";

    private final ApplicationContextRunner alone = new ApplicationContextRunner()
            .withPropertyValues("larch.storage=memory")
            .withConfiguration(AutoConfigurations.of(
                    LarchAutoConfiguration.class,
                    LarchTransactionAutoConfiguration.class,
                    TransactionManagerCustomizationAutoConfiguration.class,
                    TransactionAutoConfiguration.class));

    private final ApplicationContextRunner withDataSource = alone.withConfiguration(AutoConfigurations.of(
            DataSourceAutoConfiguration.class, DataSourceTransactionManagerAutoConfiguration.class));

    @AutoConfigurationPackage(basePackageClasses = Students.class)
    static class School {}

    static class OwnJdbcManager {
        @Bean
        JdbcTransactionManager transactionManager(DataSource dataSource) {
            return new JdbcTransactionManager(dataSource);
        }
    }

    static class OwnLarchManager {
        @Bean
        LarchTransactionManager own(LarchDatabase database) {
            return new LarchTransactionManager(database);
        }
    }

    @Test
    void aloneItIsTheDefaultAndTakesBootsSettings() {
        alone.withPropertyValues("spring.transaction.default-timeout=7s").run(context -> {
            assertDefault(context, LARCH);
            assertThat(context.getBean(LarchTransactionManager.class).getDefaultTimeout())
                    .isEqualTo(7);
        });
    }

    @Test
    void aBareDataSourceDoesNotTakeItsPlace() {
        withDataSource.run(context -> {
            assertDefault(context, LARCH);
            assertThat(context.getBean("transactionManager")).isInstanceOf(JdbcTransactionManager.class);
        });
    }

    @Test
    void itIsTheDefaultInEitherOrderOfTheAutoConfigurations() {
        ApplicationContextRunner base = new ApplicationContextRunner()
                .withPropertyValues("larch.storage=memory")
                .withUserConfiguration(LarchAutoConfiguration.class, DataSourceAutoConfiguration.class);
        Class<?> larch = LarchTransactionAutoConfiguration.class;
        Class<?> jdbc = DataSourceTransactionManagerAutoConfiguration.class;

        base.withUserConfiguration(larch, jdbc, TransactionAutoConfiguration.class)
                .run(context -> assertDefault(context, LARCH));
        base.withUserConfiguration(jdbc, larch, TransactionAutoConfiguration.class)
                .run(context -> assertDefault(context, LARCH));
    }

    @Test
    void springDataJdbcKeepsItsManager() {
        withDataSource
                .withUserConfiguration(School.class)
                .withConfiguration(AutoConfigurations.of(
                        JdbcTemplateAutoConfiguration.class, DataJdbcRepositoriesAutoConfiguration.class))
                .run(context -> {
                    assertDefault(context, "transactionManager");
                    assertThat(context).hasBean(LARCH);
                });
    }

    @Test
    void theApplicationsOwnManagerIsTheDefault() {
        withDataSource.withUserConfiguration(OwnJdbcManager.class).run(context -> {
            assertDefault(context, "transactionManager");
            assertThat(context).hasBean(LARCH);
        });
        withDataSource.withUserConfiguration(OwnLarchManager.class).run(context -> {
            assertDefault(context, "own");
            assertThat(context).doesNotHaveBean(LARCH);
        });
    }

    private static void assertDefault(ApplicationContext context, String name) {
        assertThat(context.getBean(TransactionManager.class)).isSameAs(context.getBean(name));
        assertThat(context.getBean(TransactionTemplate.class).getTransactionManager())
                .isSameAs(context.getBean(name));
    }
}
