package dev.larchdb.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larchdb.data.template.Migration;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.item.Item;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.flywaydb.core.api.migration.BaseJavaMigration;
import org.flywaydb.core.api.migration.Context;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.flyway.autoconfigure.FlywayAutoConfiguration;
import org.springframework.boot.flyway.autoconfigure.FlywayMigrationStrategy;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceInitializationAutoConfiguration;
import org.springframework.boot.liquibase.autoconfigure.LiquibaseAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.jdbc.core.JdbcTemplate;

/** Larch beside the tools that set up an application's own tables, on a fresh database of a real PostgreSQL. */
class DatabaseInitializationTest {
    private static final String SCRIPT = "classpath:initialization/V1__list_larchs_tables.sql";

    private static EmbeddedPostgres postgres;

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

    private static ApplicationContextRunner application(String tool, String database) {
        new JdbcTemplate(postgres.getPostgresDatabase()).execute("CREATE DATABASE " + database);
        Class<?> configuration = switch (tool) {
            case "flyway" -> FlywayAutoConfiguration.class;
            case "liquibase" -> LiquibaseAutoConfiguration.class;
            default -> DataSourceInitializationAutoConfiguration.class;
        };
        return new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(
                        LarchAutoConfiguration.class, DataSourceAutoConfiguration.class, configuration))
                .withPropertyValues(
                        "spring.datasource.url=" + postgres.getJdbcUrl("postgres", database),
                        "spring.datasource.hikari.minimum-idle=1",
                        "spring.flyway.locations=classpath:initialization",
                        "spring.liquibase.change-log=" + SCRIPT,
                        "spring.liquibase.analytics-enabled=false",
                        "spring.sql.init.mode=always",
                        "spring.sql.init.schema-locations=" + SCRIPT);
    }

    @ParameterizedTest
    @CsvSource({"flyway, false", "flyway, true", "liquibase, true", "scripts, false"})
    void theToolRunsBeforeLarchMakesItsTables(String tool, boolean larchMigrates) {
        ApplicationContextRunner application =
                application(tool, tool + larchMigrates).withPropertyValues("larch.storage=jdbc");
        if (larchMigrates) {
            application = application.withBean(Migration.class, () -> Migration.of("first", context -> {}));
        }
        application.run(context -> {
            JdbcTemplate jdbc = new JdbcTemplate(context.getBean(DataSource.class));
            assertThat(jdbc.queryForList("TABLE earlier")).isEmpty();
            assertThat(jdbc.queryForList("TABLE larch_state")).hasSize(1);
        });
    }

    /** Flyway takes its version from the name. */
    @SuppressWarnings("IdentifierName")
    static class V2__Copy extends BaseJavaMigration {
        private final LarchDatabase larch;

        V2__Copy(LarchDatabase larch) {
            this.larch = larch;
        }

        @Override
        public void migrate(Context context) {
            larch.write(tx -> tx.insert(Item.of("copied")));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aMigrationOfFlywaysMayStillBeGivenLarch(boolean larchMigrates) {
        ApplicationContextRunner application = application("flyway", "injected" + larchMigrates)
                .withPropertyValues("larch.storage=jdbc", "spring.flyway.baseline-on-migrate=true")
                .withUserConfiguration(V2__Copy.class);
        if (larchMigrates) {
            application = application.withBean(Migration.class, () -> Migration.of("first", context -> {}));
        }
        application.run(context -> assertThat(
                        context.getBean(LarchDatabase.class).<Long>read(snapshot -> snapshot.count(Item.of("copied"))))
                .isOne());
    }

    @Test
    void aMigrationThatLooksLarchUpRunsOnceOnADatabaseThatExists() {
        ApplicationContextRunner application =
                application("flyway", "lookedup").withPropertyValues("larch.storage=jdbc");
        application.run(context -> assertThat(context).hasNotFailed());
        List<String> runs = new ArrayList<>();
        application
                .withInitializer(context -> context.getBeanFactory()
                        .registerSingleton("strategy", (FlywayMigrationStrategy) flyway -> {
                            runs.add("began");
                            context.getBean(LarchDatabase.class);
                            runs.add("ended");
                        }))
                .run(context -> assertThat(context).hasNotFailed());
        assertThat(runs).containsExactly("began", "ended");
    }

    @Test
    void aDatabaseThatIsNotInTablesWaitsForNoTool() {
        application("flyway", "elsewhere")
                .withPropertyValues("larch.storage=memory")
                .run(context -> {
                    String database = context.getBeanNamesForType(LarchDatabase.class)[0];
                    assertThat(context.getBeanFactory()
                                    .getBeanDefinition(database)
                                    .getDependsOn())
                            .isNullOrEmpty();
                });
    }
}
