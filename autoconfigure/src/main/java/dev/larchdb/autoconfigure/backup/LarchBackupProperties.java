package dev.larchdb.autoconfigure.backup;

import java.time.Duration;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * The settings under {@code larch.backup}.
 *
 * <p>This class is public for Spring's use. The properties are the API, and its methods are not.
 */
@ConfigurationProperties("larch.backup")
public class LarchBackupProperties {

    /** Directory that holds the backups of this database alone. By default the database's path followed by "-backups". */
    private @Nullable String directory;

    /** Time between backups, counted from the newest one, so that restarts do not put the next one off. */
    private @Nullable Duration interval;

    /** Cron expression of six fields that says when to back up, in place of an interval. */
    private @Nullable String cron;

    /** Time zone of the cron expression. By default the system's. */
    private @Nullable ZoneId zone;

    /** Number of backups to keep. Older ones are deleted after a new one has succeeded. */
    private int keep = 7;

    public @Nullable String getDirectory() {
        return directory;
    }

    public void setDirectory(@Nullable String directory) {
        this.directory = directory;
    }

    public @Nullable Duration getInterval() {
        return interval;
    }

    public void setInterval(@Nullable Duration interval) {
        this.interval = interval;
    }

    public @Nullable String getCron() {
        return cron;
    }

    public void setCron(@Nullable String cron) {
        this.cron = cron;
    }

    public @Nullable ZoneId getZone() {
        return zone;
    }

    public void setZone(@Nullable ZoneId zone) {
        this.zone = zone;
    }

    public int getKeep() {
        return keep;
    }

    public void setKeep(int keep) {
        this.keep = keep;
    }
}
