package dev.larchdb.autoconfigure.backup;

import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Objects;
import java.util.concurrent.ScheduledFuture;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.source.InvalidConfigurationPropertyValueException;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.Trigger;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.scheduling.support.CronTrigger;
import org.springframework.util.StringUtils;

/**
 * Makes the scheduled backups. Its scheduler is no bean, so it neither needs nor replaces the application's, and a long
 * backup holds up none of the application's tasks.
 */
final class BackupSchedule implements SmartLifecycle {

    private static final Log LOG = LogFactory.getLog(LarchBackups.class);
    private static final int SECONDS_TO_FINISH = 30;

    private final LarchBackups backups;
    private final @Nullable Trigger trigger;
    private volatile @Nullable ThreadPoolTaskScheduler scheduler;
    private volatile @Nullable ScheduledFuture<?> runs;

    BackupSchedule(LarchBackups backups, LarchBackupProperties properties) {
        this.backups = backups;
        this.trigger = trigger(properties);
    }

    @Override
    public void start() {
        if (trigger != null) {
            ThreadPoolTaskScheduler started = new ThreadPoolTaskScheduler();
            started.setThreadNamePrefix("larch-backup-");
            started.setDaemon(true);
            started.setWaitForTasksToCompleteOnShutdown(true);
            started.setAwaitTerminationSeconds(SECONDS_TO_FINISH);
            started.setErrorHandler(e -> LOG.error("The scheduled backup failed. The earlier backups are kept.", e));
            started.initialize();
            runs = started.schedule(backups::create, trigger);
            scheduler = started;
        }
    }

    @Override
    public void stop() {
        ThreadPoolTaskScheduler running = scheduler;
        ScheduledFuture<?> pending = runs;
        scheduler = null;
        if (pending != null) {
            pending.cancel(false);
        }
        if (running != null) {
            running.shutdown();
        }
    }

    @Override
    public boolean isRunning() {
        return scheduler != null;
    }

    private @Nullable Trigger trigger(LarchBackupProperties properties) {
        String cron = properties.getCron();
        Duration interval = properties.getInterval();
        if (!StringUtils.hasText(cron) || cron.equals("-")) {
            return interval == null ? null : every(interval);
        }
        if (interval != null) {
            throw new InvalidConfigurationPropertyValueException(
                    "larch.backup.cron", cron, "larch.backup.interval is set too. Keep one of them.");
        }
        try {
            return new CronTrigger(cron, Objects.requireNonNullElse(properties.getZone(), ZoneId.systemDefault()));
        } catch (IllegalArgumentException e) {
            throw new InvalidConfigurationPropertyValueException(
                    "larch.backup.cron", cron, e.getMessage() + ". Every night at three is \"0 0 3 * * *\".");
        }
    }

    private Trigger every(Duration interval) {
        if (interval.isNegative() || interval.isZero()) {
            throw new InvalidConfigurationPropertyValueException(
                    "larch.backup.interval", interval, "It must be above zero, such as 6h.");
        }
        return context -> {
            Instant last = context.lastCompletion();
            if (last != null) {
                return last.plus(interval);
            }
            Instant now = context.getClock().instant();
            return backups.list().stream()
                    .map(Backup::time)
                    .filter(now::isAfter)
                    .findFirst()
                    .map(newest -> newest.plus(interval))
                    .orElse(now);
        };
    }
}
