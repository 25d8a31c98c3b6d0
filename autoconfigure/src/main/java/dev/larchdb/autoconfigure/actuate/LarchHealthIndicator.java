package dev.larchdb.autoconfigure.actuate;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.ReplicaStatus;
import dev.larchdb.engine.Statistics;
import java.util.LinkedHashMap;
import java.util.Map;
import org.springframework.boot.health.contributor.AbstractHealthIndicator;
import org.springframework.boot.health.contributor.Health;

/**
 * Down while the database refuses writes, after a failed sync or with a full disk. It does no I/O.
 *
 * <p>A replica that is behind leaves it up, since replacing the container would lose the very commits that are waiting.
 */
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
        statistics.replica().ifPresent(replica -> health.withDetail("replica", detailsOf(replica)));
        statistics.trouble().ifPresentOrElse(health::down, health::up);
    }

    private Map<String, Object> detailsOf(ReplicaStatus replica) {
        Map<String, Object> details = new LinkedHashMap<>();
        database.options().replica().ifPresent(url -> details.put("url", url));
        replica.commit().ifPresent(commit -> details.put("commit", commit));
        details.put("lagMillis", replica.lag().toMillis());
        replica.failure().ifPresent(failure -> details.put("error", String.valueOf(failure.getMessage())));
        return details;
    }
}
