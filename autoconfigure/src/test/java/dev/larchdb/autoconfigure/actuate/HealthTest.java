package dev.larchdb.autoconfigure.actuate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larchdb.engine.FailingDisk;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.item.Item;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;
import org.springframework.boot.health.contributor.Status;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.context.ApplicationContext;

class HealthTest {

    @TempDir
    Path directory;

    private final FailingDisk disk = new FailingDisk();
    private final ApplicationContextRunner runner = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(LarchHealthAutoConfiguration.class))
            .withBean(LarchDatabase.class, () -> disk.open(directory));

    @Test
    void isDownAfterAFailedSync() {
        runner.run(context -> {
            insert(context, "before");
            assertThat(health(context).getStatus()).isEqualTo(Status.UP);
            assertThat(health(context).getDetails())
                    .containsEntry("commit", 1L)
                    .containsEntry("path", directory.toString());

            disk.failSyncs();
            assertThatThrownBy(() -> insert(context, "after")).isInstanceOf(StorageException.class);

            assertThat(health(context).getStatus()).isEqualTo(Status.DOWN);
            assertThat(health(context).getDetails().get("error")).asString().contains("reopen the database");
        });
    }

    @Test
    void isDownWhileTheDiskIsFull() {
        runner.run(context -> {
            disk.setFull(true);
            assertThatThrownBy(() -> insert(context, "no room")).isInstanceOf(DiskFullException.class);
            assertThat(health(context).getStatus()).isEqualTo(Status.DOWN);
            assertThat(health(context).getDetails().get("error")).asString().contains("is full");

            disk.setFull(false);
            insert(context, "room again");
            assertThat(health(context).getStatus()).isEqualTo(Status.UP);
        });
    }

    @Test
    void canBeTurnedOff() {
        runner.withPropertyValues("management.health.larch.enabled=false")
                .run(context -> assertThat(context).doesNotHaveBean(HealthIndicator.class));
    }

    private static void insert(ApplicationContext context, String text) {
        context.getBean(LarchDatabase.class).write(tx -> tx.insert(Item.of(text)));
    }

    private static Health health(ApplicationContext context) {
        return context.getBean("larchHealthIndicator", HealthIndicator.class).health();
    }
}
