package dev.larchdb.autoconfigure.actuate;

import dev.larchdb.autoconfigure.backup.Backup;
import dev.larchdb.autoconfigure.backup.LarchBackups;
import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Statistics;
import dev.larchdb.engine.internal.space.Door;
import java.lang.invoke.MethodHandle;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.actuate.endpoint.Access;
import org.springframework.boot.actuate.endpoint.InvalidEndpointRequestException;
import org.springframework.boot.actuate.endpoint.OperationResponseBody;
import org.springframework.boot.actuate.endpoint.annotation.Endpoint;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.boot.actuate.endpoint.annotation.Selector;
import org.springframework.boot.actuate.endpoint.annotation.WriteOperation;

/**
 * The Actuator endpoint {@code larch}: statistics, backup and compaction.
 *
 * <p>It is read-only until {@code management.endpoint.larch.access} says otherwise, because each backup pushes an older
 * one out. A caller never chooses a path, and never receives stored data.
 *
 * <p>This class is public for Spring's use. The routes and their JSON are the API, and its methods are not.
 */
@Endpoint(id = "larch", defaultAccess = Access.READ_ONLY)
public final class LarchEndpoint {

    private static final MethodHandle LAST_FAILURE = Door.toMethod(LarchBackups.class, "lastFailure", Optional.class);

    private final LarchDatabase database;
    private final LarchBackups backups;

    LarchEndpoint(LarchDatabase database, LarchBackups backups) {
        this.database = database;
        this.backups = backups;
    }

    @ReadOperation
    public OperationResponseBody statistics() {
        Statistics now = database.statistics();
        return new Report(
                now.latestCommit(),
                database.history().oldest(),
                now.keys(),
                new Timed(now.commits(), Duration.ofNanos(now.commitNanos()).toMillis()),
                new Timed(now.syncs(), Duration.ofNanos(now.syncNanos()).toMillis()),
                now.conflicts(),
                new Cache(now.cacheHits(), now.cacheMisses(), now.cacheBytes()),
                Disk.of(now),
                new Snapshots(now.openSnapshots(), now.oldestSnapshotAge().toMillis()),
                now.trouble().map(Throwable::getMessage).orElse(null),
                backups.list().stream().map(Copy::of).toList(),
                lastBackupFailure().map(Throwable::getMessage).orElse(null));
    }

    /** Runs {@code backup} or {@code compact}, and answers when it is done. */
    @WriteOperation
    public OperationResponseBody run(@Selector String action) {
        return switch (action) {
            case "backup" -> Copy.of(backups.create());
            case "compact" -> compact();
            default ->
                throw new InvalidEndpointRequestException(
                        "The larch endpoint has no action '" + action + "'.", "The actions are backup and compact");
        };
    }

    private Optional<Throwable> lastBackupFailure() {
        return Door.open(() -> (Optional<?>) LAST_FAILURE.invokeExact(backups)).map(Throwable.class::cast);
    }

    private Compaction compact() {
        Disk before = Disk.of(database.statistics());
        database.compact();
        return new Compaction(before, Disk.of(database.statistics()));
    }

    record Report(
            long commit,
            long oldestCommit,
            long keys,
            Timed commits,
            Timed syncs,
            long conflicts,
            Cache cache,
            Disk disk,
            Snapshots snapshots,
            @Nullable String trouble,
            List<Copy> backups,
            @Nullable String backupFailure)
            implements OperationResponseBody {}

    record Timed(long count, long totalMillis) {}

    record Cache(long hits, long misses, long bytes) {}

    record Snapshots(int open, long oldestMillis) {}

    record Disk(long logBytes, long pageBytes) {

        static Disk of(Statistics statistics) {
            return new Disk(statistics.logBytes(), statistics.pageBytes());
        }
    }

    record Copy(String directory, String time, long commit) implements OperationResponseBody {

        static Copy of(Backup backup) {
            return new Copy(backup.directory().toString(), backup.time().toString(), backup.commit());
        }
    }

    record Compaction(Disk before, Disk after) implements OperationResponseBody {}
}
