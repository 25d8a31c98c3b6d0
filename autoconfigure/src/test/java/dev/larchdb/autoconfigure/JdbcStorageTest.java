package dev.larchdb.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.time.Duration;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceTransactionManagerAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.transaction.autoconfigure.TransactionAutoConfiguration;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.annotation.Id;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Applications that share a database through a real PostgreSQL, by configuration alone. */
class JdbcStorageTest {
    private static EmbeddedPostgres postgres;

    private final ApplicationContextRunner bare = new ApplicationContextRunner()
            .withPropertyValues("larch.storage=jdbc")
            .withConfiguration(AutoConfigurations.of(
                    LarchAutoConfiguration.class,
                    LarchTransactionAutoConfiguration.class,
                    TransactionAutoConfiguration.class));

    private final ApplicationContextRunner withBootsPool = bare.withConfiguration(AutoConfigurations.of(
            DataSourceAutoConfiguration.class, DataSourceTransactionManagerAutoConfiguration.class));

    @Entity(name = "Customer")
    record OldCustomer(@Id Long id, String email) {}

    @Entity(name = "Customer")
    record NewCustomer(@Id Long id, @Indexed(unique = true) String email, String phone) {}

    @BeforeAll
    static void startPostgres() throws IOException {
        postgres = EmbeddedPostgres.builder()
                .setPGStartupWait(Duration.ofMinutes(2))
                .start();
    }

    @AfterAll
    static void stopPostgres() throws IOException {
        postgres.close();
    }

    private ApplicationContextRunner instance(String prefix) {
        return withBootsPool.withPropertyValues(
                "spring.datasource.url=" + postgres.getJdbcUrl("postgres", "postgres"),
                "spring.datasource.hikari.minimum-idle=1",
                "larch.jdbc.table-prefix=" + prefix);
    }

    private static long count(String table) {
        return new JdbcTemplate(postgres.getPostgresDatabase())
                .queryForObject("SELECT count(*) FROM " + table, Long.class);
    }

    @Test
    void larchStaysTheDefaultTransactionManagerAndClosesBeforeThePool() {
        instance("plain_")
                .withPropertyValues("larch.jdbc.max-staleness=2s", "larch.jdbc.lease=1m")
                .run(context -> {
                    assertThat(context.getBean(PlatformTransactionManager.class))
                            .isInstanceOf(LarchTransactionManager.class);
                    LarchOptions options = context.getBean(LarchDatabase.class).options();
                    assertThat(options.maxStaleness()).hasSeconds(2);
                    assertThat(options.lease()).hasMinutes(1);
                    assertThat(context.getBeanFactory().getDependentBeans("dataSource"))
                            .contains("larchDatabase");
                    assertThat(count("plain_instances")).isEqualTo(1);
                });
        assertThat(count("plain_instances")).isZero();
    }

    @Test
    void anOldAndANewVersionRunSideBySideAndNeitherDropsTheOthersIndex() {
        instance("rolling_").run(young -> {
            LarchTemplate next = young.getBean(LarchTemplate.class);
            long id = next.save(new NewCustomer(null, "a@example.org", "123")).id();
            instance("rolling_").run(old -> {
                LarchTemplate previous = old.getBean(LarchTemplate.class);
                previous.save(new OldCustomer(id, "b@example.org"));
                assertThatThrownBy(() -> previous.save(new OldCustomer(null, "b@example.org")))
                        .isInstanceOf(DuplicateKeyException.class);
            });
            assertThat(next.findById(NewCustomer.class, id)).contains(new NewCustomer(id, "b@example.org", "123"));
            assertThat(young.getBean(LarchDatabase.class).verify()).isEmpty();
        });
    }

    @Test
    void larchsStatementsNeverJoinTheApplicationsJdbcTransaction() {
        try (HikariDataSource pool = new HikariDataSource()) {
            pool.setJdbcUrl(postgres.getJdbcUrl("postgres", "postgres"));
            DataSource joining = new TransactionAwareDataSourceProxy(pool);
            JdbcTemplate jdbc = new JdbcTemplate(joining);
            jdbc.execute("CREATE TABLE notes (text text)");
            new TransactionTemplate(new JdbcTransactionManager(pool)).executeWithoutResult(transaction -> {
                jdbc.update("INSERT INTO notes VALUES ('never committed')");
                bare.withBean(DataSource.class, () -> joining)
                        .run(context -> context.getBean(LarchTemplate.class).save(new OldCustomer(1L, "kept")));
                transaction.setRollbackOnly();
            });
        }
        assertThat(count("notes")).isZero();
        instance("larch_")
                .run(context -> assertThat(context.getBean(LarchTemplate.class).findById(OldCustomer.class, 1L))
                        .isPresent());
    }

    @Test
    void aSetUpThatCannotWorkSaysWhy() {
        bare.run(context -> assertThat(context).getFailure().hasStackTraceContaining("set spring.datasource.url"));
        withBootsPool.run(context -> assertThat(context).getFailure().hasStackTraceContaining("is not PostgreSQL"));
        instance("no-good")
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining("larch.jdbc.table-prefix"));
    }
}
