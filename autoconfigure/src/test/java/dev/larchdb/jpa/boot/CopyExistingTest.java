package dev.larchdb.jpa.boot;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import dev.larchdb.autoconfigure.LarchAutoConfiguration;
import dev.larchdb.autoconfigure.jpa.LarchJpaAutoConfiguration;
import dev.larchdb.autoconfigure.jpa.LarchJpaDefaultsAutoConfiguration;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.eav.Entities;
import dev.larchdb.jpa.boot.clinic.Clinic;
import dev.larchdb.jpa.boot.clinic.Owners;
import dev.larchdb.jpa.boot.museum.Museum;
import dev.larchdb.jpa.boot.museum.Museum.Artist;
import dev.larchdb.jpa.boot.museum.Museum.Statue;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import jakarta.persistence.EntityManagerFactory;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import javax.sql.DataSource;
import org.hibernate.boot.model.naming.PhysicalNamingStrategyStandardImpl;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.flyway.autoconfigure.FlywayAutoConfiguration;
import org.springframework.boot.liquibase.autoconfigure.LiquibaseAutoConfiguration;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;

class CopyExistingTest {
    @TempDir
    Path directory;

    /** Reads the owners as it is made, as a bean that fills a cache does. */
    record Census(Owners owners, List<String> names) implements InitializingBean {
        @Override
        public void afterPropertiesSet() {
            owners.findAll().forEach(owner -> names.add(owner.name + " " + owner.phone));
        }
    }

    @Test
    void copiesFromH2OnceAndChangesNothingThere() {
        String url = "jdbc:h2:file:" + directory.resolve("old");
        JdbcTemplate old = new JdbcTemplate(new DriverManagerDataSource(url, "sa", ""));
        ApplicationContextRunner museum = Applications.around(Museum.class)
                .withPropertyValues("spring.datasource.url=" + url, "spring.datasource.username=sa");
        List<String> expected = filled(museum);
        List<String> script = old.queryForList("script nopasswords", String.class);

        old.update("set referential_integrity false; update work set pendant_id = 99 where state = 1");
        copying(museum)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasStackTraceContaining("Nothing was copied")
                        .hasStackTraceContaining("99"));
        try (LarchDatabase db = LarchDatabase.open(directory.resolve("larch"))) {
            db.write(tx -> assertThat(Entities.of(tx).count("Artist")).isZero());
        }
        old.update("update work set pendant_id = 1 where state = 1");

        copiesWhole(museum, expected);
        assertThat(old.queryForList("script nopasswords", String.class)).isEqualTo(script);

        copying(museum)
                .run(context -> context.getBean(EntityManagerFactory.class).runInTransaction(entities -> {
                    entities.createQuery("update Work w set w.pendant = null").executeUpdate();
                    entities.createQuery("delete from Loan").executeUpdate();
                    entities.remove(entities.find(Museum.Room.class, new Museum.Door("east", 2)));
                    entities.flush();
                    entities.createQuery("delete from Work").executeUpdate();
                    entities.createQuery("delete from Biography").executeUpdate();
                    entities.createQuery("delete from Artist").executeUpdate();
                }));
        copying(museum)
                .run(context -> assertThat(new Contents(context.getBean(EntityManagerFactory.class)).lines())
                        .isEmpty());
    }

    @Test
    void copiesFromPostgreSql() throws IOException {
        try (EmbeddedPostgres postgres = EmbeddedPostgres.builder()
                .setPGStartupWait(Duration.ofMinutes(2))
                .start()) {
            ApplicationContextRunner museum = Applications.around(Museum.class)
                    .withPropertyValues(
                            "spring.datasource.url=" + postgres.getJdbcUrl("postgres", "postgres"),
                            "spring.jpa.hibernate.naming.physical-strategy="
                                    + PhysicalNamingStrategyStandardImpl.class.getName());

            List<String> expected = filled(museum);

            copiesWhole(museum, expected);
            // The same server can hold Larch's own tables, beside the old ones.
            for (boolean copy : List.of(true, false)) {
                museum.withPropertyValues("larch.storage=jdbc", "larch.jpa.copy-existing=" + copy)
                        .run(context -> assertThat(new Contents(context.getBean(EntityManagerFactory.class)).lines())
                                .isEqualTo(expected));
            }
        }
    }

    @Test
    void copiesWhatScriptsPutIntoHibernatesTablesBeforeAnyBeanLooks() {
        List<String> names = new ArrayList<>();
        ApplicationContextRunner clinic = clinic(names)
                .withPropertyValues(
                        "spring.jpa.defer-datasource-initialization=true",
                        "spring.datasource.url=jdbc:h2:mem:deferred;DB_CLOSE_DELAY=-1",
                        "spring.sql.init.data-locations=classpath:clinic/owners.sql");

        clinic.run(context -> assertThat(context).hasNotFailed());
        clinic.withPropertyValues("larch.jpa.copy-existing=false")
                .run(context -> assertThat(context).hasNotFailed());

        assertThat(names).containsExactly("Ann 123");
    }

    @Test
    void copiesAfterFlywayAndKeepsItsTables() {
        List<String> names = new ArrayList<>();

        clinic(names)
                .withConfiguration(AutoConfigurations.of(FlywayAutoConfiguration.class))
                .withPropertyValues(
                        "spring.flyway.locations=classpath:clinic/flyway", "spring.jpa.hibernate.ddl-auto=create-drop")
                .run(context -> assertThat(new JdbcTemplate(context.getBean(DataSource.class))
                                .queryForObject("select count(*) from owner", Long.class))
                        .isEqualTo(1));

        assertThat(names).containsExactly("Bob 45");
    }

    @Test
    void aServiceThatRestoresItselfFromItsReplicaDoesNotCopyAgain() {
        List<String> names = new ArrayList<>();
        ApplicationContextRunner clinic = clinic(names)
                .withConfiguration(AutoConfigurations.of(FlywayAutoConfiguration.class))
                .withPropertyValues(
                        "spring.flyway.locations=classpath:clinic/flyway",
                        "larch.storage=file",
                        "larch.encryption.key=" + "A".repeat(43) + "=",
                        "larch.replica.url=file:" + directory.resolve("replica"));

        clinic.withPropertyValues("larch.path=" + directory.resolve("first"))
                .run(context -> context.getBean(EntityManagerFactory.class)
                        .runInTransaction(entities -> entities.createQuery("update Owner o set o.phone = '67'")
                                .executeUpdate()));
        clinic.withPropertyValues("larch.path=" + directory.resolve("second"))
                .run(context -> context.getBean(Owners.class).deleteAll());
        clinic.withPropertyValues("larch.path=" + directory.resolve("third"))
                .run(context ->
                        assertThat(context.getBean(Owners.class).count()).isZero());

        assertThat(names).containsExactly("Bob 45", "Bob 67");
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void logsItsProgressWithTheCountsThatItHasCompared(CapturedOutput log) {
        Logger copy = (Logger) LoggerFactory.getLogger("dev.larchdb.jpa.internal.copy");
        copy.setLevel(Level.INFO);
        try {
            clinic(new ArrayList<>())
                    .withConfiguration(AutoConfigurations.of(FlywayAutoConfiguration.class))
                    .withPropertyValues("spring.flyway.locations=classpath:clinic/flyway")
                    .run(context -> assertThat(context).hasNotFailed());
        } finally {
            copy.setLevel(null);
        }

        assertThat(log.getAll()).containsSubsequence("Copied 1 of Owner.", "Copied 0 of Pet.", "Copied 1 entities");
    }

    @Test
    void copiesAfterLiquibase() {
        List<String> names = new ArrayList<>();

        clinic(names)
                .withConfiguration(AutoConfigurations.of(LiquibaseAutoConfiguration.class))
                .withPropertyValues(
                        "spring.liquibase.change-log=classpath:clinic/flyway/V1__clinic.sql",
                        "spring.liquibase.analytics-enabled=false")
                .run(context -> assertThat(context).hasNotFailed());

        assertThat(names).containsExactly("Bob 45");
    }

    @Test
    void refusesAValueThatTheNextUpdateWouldRoundUnlessScriptsOwnTheTables() {
        String url = "jdbc:h2:mem:precise;DB_CLOSE_DELAY=-1";
        ApplicationContextRunner museum =
                Applications.around(Museum.class).withPropertyValues("spring.datasource.url=" + url);
        filled(museum);
        new JdbcTemplate(new DriverManagerDataSource(url, "sa", ""))
                .update("alter table work alter column price numeric(9, 4); update work set price = 1.2345");

        copying(museum)
                .run(context -> assertThat(context)
                        .getFailure()
                        .hasMessageContainingAll(".price", "decimal places", "larch.jpa.column-defaults=false"));
        copying(museum)
                .withPropertyValues("spring.jpa.hibernate.ddl-auto=none")
                .run(context -> assertThat(context).hasNotFailed());

        copying(museum).run(context -> {
            EntityManagerFactory larch = context.getBean(EntityManagerFactory.class);
            larch.runInTransaction(entities -> entities.find(Statue.class, 2L).state = Museum.State.SHOWN);
            assertThat(larch.<BigDecimal>callInTransaction(entities -> entities.find(Statue.class, 2L).price))
                    .isEqualByComparingTo("1.2345");
        });
    }

    @Test
    void failsClearlyWithoutADataSource() {
        new ApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(
                        LarchAutoConfiguration.class,
                        LarchJpaAutoConfiguration.class,
                        LarchJpaDefaultsAutoConfiguration.class))
                .withInitializer(context -> AutoConfigurationPackages.register(
                        (BeanDefinitionRegistry) context, Museum.class.getPackageName()))
                .withPropertyValues("larch.storage=memory", "larch.jpa.enabled=true", "larch.jpa.copy-existing=true")
                .run(context -> assertThat(context).getFailure().hasMessageContaining("one of them is missing"));
    }

    private static ApplicationContextRunner clinic(List<String> names) {
        return Applications.around(Clinic.class)
                .withBean(Clinic.Diary.class)
                .withInitializer(context -> ((GenericApplicationContext) context)
                        .registerBean(Census.class, () -> new Census(context.getBean(Owners.class), names)))
                .withPropertyValues("larch.jpa.copy-existing=true");
    }

    private static List<String> filled(ApplicationContextRunner museum) {
        List<String> lines = new ArrayList<>();
        museum.withPropertyValues("larch.jpa.enabled=false", "spring.jpa.hibernate.ddl-auto=create")
                .run(context -> {
                    EntityManagerFactory hibernate = context.getBean(EntityManagerFactory.class);
                    hibernate.runInTransaction(Museum::fill);
                    lines.addAll(new Contents(hibernate).lines());
                });
        return lines;
    }

    private void copiesWhole(ApplicationContextRunner museum, List<String> expected) {
        Museum.CALLBACKS.set(0);
        copying(museum).run(context -> {
            EntityManagerFactory larch = context.getBean(EntityManagerFactory.class);
            assertThat(Museum.CALLBACKS).hasValue(0);
            assertThat(new Contents(larch).lines()).hasSize(307).containsExactlyElementsOf(expected);
            assertThat(context.getBean(LarchDatabase.class).verify()).isEmpty();

            Statue statue = new Statue();
            statue.artist = new Artist();
            larch.runInTransaction(entities -> List.of(statue.artist, statue).forEach(entities::persist));
            assertThat(statue.artist.id).isGreaterThan(300);
            assertThat(statue.id).isGreaterThan(2);
        });
    }

    private ApplicationContextRunner copying(ApplicationContextRunner museum) {
        return museum.withPropertyValues(
                "larch.jpa.copy-existing=true",
                "spring.jpa.hibernate.ddl-auto=create-drop",
                "larch.storage=file",
                "larch.path=" + directory.resolve("larch"));
    }
}
