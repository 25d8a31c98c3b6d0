package dev.larchdb.autoconfigure.actuate;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Statistics;
import org.springframework.boot.health.contributor.AbstractHealthIndicator;
import org.springframework.boot.health.contributor.Health;

/** Down while the database refuses writes, after a failed sync or with a full disk. It does no I/O. */
final class LarchHealthIndicator extends AbstractHealthIndicator {

    private final LarchDatabase database;

    LarchHealthIndicator(LarchDatabase database) {
        super("The Larch database refuses writes");
        this.database = database;
    }

    @Override
    protected void doHealthCheck(Health.Builder health) {
        Statistics statistics = database.statistics();
        database.options()
                .path()
                .ifPresent(path -> health.withDetail(
                        "path", path.toAbsolutePath().normalize().toString()));
        health.withDetail("commit", statistics.latestCommit())
                .withDetail("diskBytes", statistics.logBytes() + statistics.pageBytes());
        statistics.trouble().ifPresentOrElse(health::down, health::up);
    }
}
