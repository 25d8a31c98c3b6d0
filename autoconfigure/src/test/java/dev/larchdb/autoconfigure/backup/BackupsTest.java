package dev.larchdb.autoconfigure.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.item.Item;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.scheduling.TaskScheduler;

class BackupsTest {

    @TempDir
    Path directory;

    private final ApplicationContextRunner runner = new ApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(LarchBackupAutoConfiguration.class))
            .withBean(LarchDatabase.class, () -> LarchDatabase.open(directory.resolve("data")));

    @Test
    void keepsTheNewestAndLeavesOtherFilesAlone() {
        runner.withPropertyValues("larch.backup.keep=2").run(context -> {
            Path foreign = Files.createDirectories(backupDirectory().resolve("larch-before-the-upgrade"));
            Path leftByACrash = Files.createDirectories(backupDirectory().resolve(".larch-unfinished/partial"));
            LarchBackups backups = context.getBean(LarchBackups.class);
            for (long i = 1; i <= 4; i++) {
                Item item = Item.of(i);
                context.getBean(LarchDatabase.class).write(tx -> tx.insert(item));
                backups.create();
            }

            assertThat(backups.list()).extracting(Backup::commit).containsExactly(4L, 3L);
            assertThat(backupDirectory().toFile().list()).hasSize(3);
            assertThat(foreign).exists();
            assertThat(leftByACrash).doesNotExist();
            try (LarchDatabase copy = LarchDatabase.open(backups.list().get(1).directory())) {
                assertThat(copy.<Long>read(snapshot -> snapshot.count(Item.of())))
                        .isEqualTo(3);
            }
        });
    }

    @Test
    void keepsTheNewBackupWhenTheClockWasSetBack() {
        runner.withPropertyValues("larch.backup.keep=1").run(context -> {
            Files.createDirectories(backupDirectory().resolve("larch-29990101T000000.000Z-commit-9"));
            LarchBackups backups = context.getBean(LarchBackups.class);
            Backup backup = backups.create();
            assertThat(backups.list()).containsExactly(backup);
        });
    }

    @Test
    void aFailedBackupDeletesNothing() {
        runner.withPropertyValues("larch.backup.keep=1").run(context -> {
            LarchBackups backups = context.getBean(LarchBackups.class);
            Backup good = backups.create();
            context.getBean(LarchDatabase.class).close();

            assertThatThrownBy(backups::create).isInstanceOf(IllegalStateException.class);

            assertThat(backups.list()).containsExactly(good);
            assertThat(backups.lastFailure()).isPresent();
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"interval=20ms", "cron=* * * * * *"})
    void runsOnASchedule(String schedule) {
        runner.withPropertyValues("larch.backup." + schedule).run(context -> {
            LarchBackups backups = context.getBean(LarchBackups.class);
            context.getBean(LarchDatabase.class).write(tx -> tx.insert(Item.of("new")));
            eventually(() -> backups.list().stream().anyMatch(backup -> backup.commit() == 1));
            assertThat(context).doesNotHaveBean(TaskScheduler.class);
        });
    }

    @Test
    void theScheduleGoesOnAfterAFailure() throws Exception {
        Path inTheWay = Files.createFile(backupDirectory());
        runner.withPropertyValues("larch.backup.interval=200ms").run(context -> {
            LarchBackups backups = context.getBean(LarchBackups.class);
            eventually(() -> backups.lastFailure().isPresent());
            assertThat(backups.lastFailure())
                    .get()
                    .isInstanceOf(StorageException.class)
                    .asString()
                    .contains("larch.backup.directory");

            Files.delete(inTheWay);

            eventually(() -> backups.lastFailure().isEmpty() && !backups.list().isEmpty());
        });
    }

    @Test
    void anIntervalCountsFromTheNewestBackupAcrossRestarts() throws Exception {
        Files.createDirectories(backupDirectory().resolve("larch-20010101T000000.000Z-commit-0"));
        ApplicationContextRunner daily = runner.withPropertyValues("larch.backup.interval=24h");
        daily.run(context ->
                eventually(() -> context.getBean(LarchBackups.class).list().size() == 2));

        daily.run(context -> await().during(Duration.ofMillis(300))
                .until(() -> context.getBean(LarchBackups.class).list().size() == 2));
    }

    @Test
    void createsNothingWithoutASchedule() {
        runner.run(context ->
                assertThat(context.getBean(LarchBackups.class).list()).isEqualTo(List.of()));
        assertThat(backupDirectory()).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({
        "keep=0, unset=true, At least one",
        "interval=0s, unset=true, above zero",
        "cron=0 3 * * *, unset=true, Every night at three",
        "cron=0 0 3 * * *, interval=1h, Keep one of them",
        "directory=DATA/backups, unset=true, own directory"
    })
    void refusesSettingsThatCannotWork(String first, String second, String advice) {
        runner.withPropertyValues(
                        "larch.backup."
                                + first.replace(
                                        "DATA", directory.resolve("data").toString()),
                        "larch.backup." + second)
                .run(context -> assertThat(context)
                        .getFailure()
                        .rootCause()
                        .hasMessageContaining("larch.backup.")
                        .hasMessageContaining(advice));
    }

    private Path backupDirectory() {
        return directory.resolve("data-backups");
    }

    private static void eventually(Callable<Boolean> condition) {
        await().atMost(Duration.ofMinutes(1))
                .pollInterval(Duration.ofMillis(20))
                .until(condition);
    }
}
