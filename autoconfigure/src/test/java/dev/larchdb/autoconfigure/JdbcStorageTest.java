package dev.larchdb.autoconfigure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.annotation.Indexed;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.template.Migration;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.History;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.LarchOptions;
import dev.larchdb.engine.eav.schema.IndexDefinition;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Phaser;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.assertj.core.util.Throwables;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceTransactionManagerAutoConfiguration;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.transaction.autoconfigure.TransactionAutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.data.annotation.Id;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Applications that share a database through a real PostgreSQL, by configuration alone. */
class JdbcStorageTest {
    private static final IndexDefinition UNIQUE_EMAIL =
            IndexDefinition.on("email").asUnique();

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

    @ImportAutoConfiguration({DataSourceAutoConfiguration.class, LarchAutoConfiguration.class})
    static class Shop {}

    @BeforeAll
    static void startPostgres() throws IOException {
        postgres = EmbeddedPostgres.builder()
                .setPGStartupWait(Duration.ofMinutes(2))
                .start();
        // The server trusts every user unless it is told to ask for a password.
        JdbcTemplate admin = new JdbcTemplate(postgres.getPostgresDatabase());
        admin.execute("CREATE USER shop PASSWORD 's3cret'");
        Path rules = Path.of(admin.queryForObject("SHOW hba_file", String.class));
        Files.writeString(rules, "host all shop all md5\n" + Files.readString(rules));
        admin.execute("SELECT pg_reload_conf()");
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
    @Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
    void aMigrationDropsAnIndexOnceWhenSeveralInstancesStartAtOnce() {
        instance("dropping_")
                .run(context -> context.getBean(LarchTemplate.class).save(new NewCustomer(null, "shared", "123")));
        Phaser allAreMigrating = new Phaser(3) {
            @Override
            protected boolean onAdvance(int phase, int parties) {
                return true;
            }
        };
        Migration migration = Migration.of("share-emails", context -> {
            context.dropIndex("Customer", UNIQUE_EMAIL);
            context.entities().insert("Customer", Map.of("email", "shared"));
            allAreMigrating.arriveAndAwaitAdvance();
        });
        Runnable start = () -> instance("dropping_")
                .withBean(Migration.class, () -> migration)
                .run(context -> {
                    allAreMigrating.forceTermination();
                    assertThat(context.getBean(LarchTemplate.class).count(OldCustomer.class))
                            .isEqualTo(2);
                    LarchDatabase db = context.getBean(LarchDatabase.class);
                    History history = db.history();
                    assertThat(history.commits(1, history.latest()))
                            .extracting(commit -> commit.note().orElse(""))
                            .containsOnlyOnce("Migration share-emails");
                    assertThat(db.verify()).isEmpty();
                });
        CompletableFuture.allOf(Stream.generate(() -> elsewhere(start)).limit(3).toArray(CompletableFuture[]::new))
                .join();
    }

    @Test
    void aMigrationThatDropsAnIndexRunsOnANewDatabaseToo() {
        Migration migration = Migration.of("share-emails", context -> context.dropIndex("Customer", UNIQUE_EMAIL));
        instance("new_")
                .withBean(Migration.class, () -> migration)
                .run(context -> assertThat(context).hasNotFailed());
    }

    @Test
    void aConflictWithAnotherInstanceIsAConcurrencyFailure() {
        instance("conflict_")
                .run(one -> instance("conflict_").run(other -> {
                    LarchTemplate loser = one.getBean(LarchTemplate.class);
                    LarchTemplate winner = other.getBean(LarchTemplate.class);
                    TransactionTemplate transactions =
                            new TransactionTemplate(one.getBean(PlatformTransactionManager.class));
                    loser.save(new OldCustomer(1L, "first"));

                    assertThatThrownBy(() -> transactions.executeWithoutResult(transaction -> {
                                String email = loser.findById(OldCustomer.class, 1L)
                                        .orElseThrow()
                                        .email();
                                loser.save(new OldCustomer(2L, email));
                                elsewhere(() -> winner.save(new OldCustomer(1L, "won")))
                                        .join();
                            }))
                            .isInstanceOf(ConcurrencyFailureException.class);
                    assertThat(loser.findAll(OldCustomer.class)).containsExactly(new OldCustomer(1L, "won"));
                }));
    }

    @Test
    void anEntityTypeAndItsIndexAreStoredAgainWhenARestoreHasTakenThemAway() {
        instance("restored_").run(context -> {
            LarchTemplate template = context.getBean(LarchTemplate.class);
            template.save(new NewCustomer(null, "lost@example.org", "1"));
            new JdbcTemplate(postgres.getPostgresDatabase()).execute("DELETE FROM restored_commits WHERE number > 0");

            NewCustomer kept = template.save(new NewCustomer(null, "kept@example.org", "2"));
            assertThatThrownBy(() -> template.save(new NewCustomer(null, "kept@example.org", "3")))
                    .isInstanceOf(DuplicateKeyException.class);
            assertThat(template.findAll(NewCustomer.class)).containsExactly(kept);
        });
    }

    private static CompletableFuture<Void> elsewhere(Runnable work) {
        return CompletableFuture.runAsync(work, task -> new Thread(task).start());
    }

    /** In an address, the first number is the server's port and the second a port that refuses connections. */
    @ParameterizedTest
    @ExtendWith(OutputCaptureExtension.class)
    @CsvSource(delimiter = '|', textBlock = """
            127.0.0.1:%1$d/postgres?user=shop                  | s3cret  | true  |
            127.0.0.1:%1$d/postgres?user=shop&password=s3cret  |         | true  |
            127.0.0.1:%1$d/postgres?user=shop                  | s3cret2 | true  | password authentication failed
            127.0.0.1:%1$d/postgres?user=shop&password=s3cret2 |         | true  | password authentication failed
            127.0.0.1:%2$d/postgres?user=shop                  | s3cret  | true  | Could not reach
            127.0.0.1:%2$d/postgres?user=shop&password=s3cret  |         | true  | Could not reach
            127.0.0.1:%1$d/postgres?user=shop;password=s3cret  |         | true  | shop;password=***
            127.0.0.1:port/postgres?password=a s3cret&ssl=true |         | false | password=***&ssl=true
            """)
    void noPasswordReachesALog(String address, String password, boolean pooled, String error, CapturedOutput output)
            throws IOException {
        try (Socket refusing = new Socket()) {
            refusing.bind(new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), 0));
            Runnable start =
                    () -> runShop(address.formatted(postgres.getPort(), refusing.getLocalPort()), password, pooled);
            if (error == null) {
                start.run();
            } else {
                assertThatThrownBy(start::run).hasStackTraceContaining(error);
                assertThat(output).contains(error);
            }
        }
        assertThat(output).doesNotContain("s3cret");
    }

    @Test
    void noErrorRepeatsAPasswordThatStandsBeforeTheHost() {
        assertThatThrownBy(() -> runShop("shop:s3cret@127.0.0.1/postgres", null, true))
                .hasStackTraceContaining("//shop:***@127.0.0.1")
                .satisfies(error -> assertThat(Throwables.getStackTrace(error)).doesNotContain("s3cret"));
    }

    private static void runShop(String address, String password, boolean pooled) {
        List<String> settings = new ArrayList<>(List.of(
                "--spring.autoconfigure.exclude=",
                "--logging.level.dev.larchdb=trace",
                "--larch.storage=jdbc",
                "--larch.jdbc.table-prefix=shop_",
                "--spring.datasource.url=jdbc:postgresql://" + address,
                "--spring.datasource.type="
                        + (pooled ? HikariDataSource.class : SimpleDriverDataSource.class).getName()));
        if (password != null) {
            settings.add("--spring.datasource.password=" + password);
        }
        try (ConfigurableApplicationContext context = new SpringApplicationBuilder(Shop.class)
                .web(WebApplicationType.NONE)
                .logStartupInfo(false)
                .run(settings.toArray(String[]::new))) {
            context.getBean(LarchTemplate.class).save(new OldCustomer(null, "a@example.org"));
        } finally {
            LoggingSystem.get(Shop.class.getClassLoader()).setLogLevel("dev.larchdb", null);
        }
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
