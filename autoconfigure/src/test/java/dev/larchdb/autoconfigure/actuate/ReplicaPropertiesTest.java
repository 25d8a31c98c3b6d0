package dev.larchdb.autoconfigure.actuate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.MAP;
import static org.awaitility.Awaitility.await;

import dev.larchdb.autoconfigure.LarchAutoConfiguration;
import dev.larchdb.data.annotation.Entity;
import dev.larchdb.data.mapping.LarchMappingContext;
import dev.larchdb.data.template.LarchTemplate;
import dev.larchdb.data.transaction.LarchTransactionManager;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.error.ReplicaConflictException;
import dev.larchdb.engine.item.Item;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;
import org.springframework.data.annotation.Id;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** The settings under {@code larch.replica}, and what Actuator shows of the replica. */
class ReplicaPropertiesTest {
    private static final Duration PATIENCE = Duration.ofMinutes(1);

    @TempDir
    Path dir;

    @Entity
    record Note(@Id Long id, String text) {}

    private ApplicationContextRunner service(String directory) {
        return new ApplicationContextRunner()
                .withConfiguration(
                        AutoConfigurations.of(LarchAutoConfiguration.class, LarchHealthAutoConfiguration.class))
                .withPropertyValues(
                        "larch.path=" + dir.resolve(directory),
                        "larch.replica.url=file:" + dir.resolve("replica"),
                        "larch.replica.interval=10ms",
                        "larch.replica.retention=2d");
    }

    private static LarchDatabase database(ApplicationContext context) {
        return context.getBean(LarchDatabase.class);
    }

    private static void insert(ApplicationContext context, String text) {
        database(context).write(tx -> tx.insert(Item.of(text)));
    }

    private static Health health(ApplicationContext context) {
        return context.getBean(HealthIndicator.class).health();
    }

    private static Map<?, ?> replicaIn(Health health) {
        return (Map<?, ?>) health.getDetails().get("replica");
    }

    @Test
    void aServiceWithAnEmptyDirectoryGoesOnWhereTheLastOneStopped() {
        service("first").run(context -> {
            assertThat(database(context).options().replicaRetention()).hasDays(2);
            insert(context, "kept");
        });
        service("second")
                .run(context -> assertThat(database(context).<Boolean>read(now -> now.contains(Item.of("kept"))))
                        .isTrue());
    }

    @Test
    void anOutageShowsInTheMeterAndTheDetailsButLeavesTheServiceUp() {
        service("first").run(context -> {
            MeterRegistry registry = new SimpleMeterRegistry();
            new LarchMeters(database(context), null).bindTo(registry);
            insert(context, "before");
            await().atMost(PATIENCE)
                    .until(() -> registry.get("larch.replica.lag").timeGauge().value() == 0);
            long shipped = database(context).history().latest();

            Files.move(dir.resolve("replica"), dir.resolve("away"));
            insert(context, "during");
            await().atMost(PATIENCE)
                    .until(() -> replicaIn(health(context)).containsKey("error")
                            && (Long) replicaIn(health(context)).get("lagMillis") > 0);
            assertThat(registry.get("larch.replica.lag").timeGauge().value()).isPositive();
            assertThat(health(context).getStatus()).isEqualTo(Status.UP);
            assertThat(replicaIn(health(context)))
                    .asInstanceOf(MAP)
                    .containsEntry("url", "file:" + dir.resolve("replica"))
                    .containsEntry("commit", shipped);

            Files.move(dir.resolve("away"), dir.resolve("replica"));
            await().atMost(PATIENCE)
                    .until(() -> registry.get("larch.replica.lag").timeGauge().value() == 0);
        });
    }

    @Test
    void aServiceThatWasOustedIsDown() {
        service("first").run(first -> {
            insert(first, "shipped");
            await().atMost(PATIENCE)
                    .until(() -> replicaIn(health(first)).get("lagMillis").equals(0L)
                            && replicaIn(health(first))
                                    .get("commit")
                                    .equals(database(first).history().latest()));
            service("second").run(second -> insert(second, "newer"));
            try {
                insert(first, "lost");
            } catch (ReplicaConflictException e) {
                // Its upkeep has noticed already.
            }

            await().atMost(PATIENCE).until(() -> health(first).getStatus().equals(Status.DOWN));
            assertThat(health(first).getDetails().get("error")).asString().contains("taken over");
            assertAWriteRollsBack(database(first));
        });
    }

    private static void assertAWriteRollsBack(LarchDatabase database) {
        List<Integer> outcomes = new ArrayList<>();
        TransactionTemplate transactions = new TransactionTemplate(new LarchTransactionManager(database));
        assertThatThrownBy(() -> transactions.executeWithoutResult(status -> {
                    TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                        @Override
                        public void afterCompletion(int outcome) {
                            outcomes.add(outcome);
                        }
                    });
                    new LarchTemplate(database, new LarchMappingContext()).save(new Note(null, "refused"));
                }))
                .hasRootCauseInstanceOf(ReplicaConflictException.class);
        assertThat(outcomes).containsExactly(TransactionSynchronization.STATUS_ROLLED_BACK);
    }

    @Test
    void aDatabaseInMemoryLeavesTheReplicaAloneAndHasNoMeterForIt() {
        service("first").withPropertyValues("larch.storage=memory").run(context -> {
            insert(context, "test data");
            MeterRegistry registry = new SimpleMeterRegistry();
            new LarchMeters(database(context), null).bindTo(registry);
            assertThat(registry.find("larch.replica.lag").meter()).isNull();
            assertThat(health(context).getDetails()).doesNotContainKey("replica");
        });
        assertThat(dir).isEmptyDirectory();
    }

    @Test
    void aSettingThatCannotWorkStopsTheStart() {
        Map.of(
                        "url=", "larch.replica.url",
                        "url=s3://key:hunter2@bucket", "larch.replica.url",
                        "endpoint=localhost:9000", "larch.replica.endpoint",
                        "interval=0", "larch.replica.interval",
                        // This module has no SDK, as an application may not.
                        "url=s3://bucket/shop", "software.amazon.awssdk:url-connection-client")
                .forEach((setting, named) -> service("first")
                        .withPropertyValues("larch.replica." + setting)
                        .run(context -> assertThat(context.getStartupFailure())
                                .rootCause()
                                .hasMessageContaining(named)
                                .hasMessageNotContaining("hunter2")));
        assertThat(dir).isEmptyDirectory();
    }
}
