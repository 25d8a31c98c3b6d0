package dev.larchdb.engine.cli;

import dev.larchdb.engine.LarchDatabase;
import dev.larchdb.engine.Snapshot;
import dev.larchdb.engine.error.DamagedDatabaseException;
import dev.larchdb.engine.error.HistoryUnavailableException;
import dev.larchdb.engine.error.LarchException;
import dev.larchdb.engine.internal.replica.journal.JournalReading;
import dev.larchdb.engine.internal.replica.journal.ReplicaObjects;
import dev.larchdb.engine.internal.replica.restore.ReplicaCheck;
import dev.larchdb.engine.internal.replica.restore.ReplicaReader;
import dev.larchdb.engine.internal.replica.restore.Restorer;
import dev.larchdb.engine.internal.storage.file.NewDirectory;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** A replica as the command line uses it: only to read, so that a service may go on writing it. */
record StoredReplica(ReplicaObjects objects, CommandContext context) {
    private static final int CHECKS = 3;

    /** Makes a database of the newest state and its history, and returns its commit. */
    long restore(Location to) {
        ReplicaReader replica = read();
        requireReadable(replica, false);
        if (to.path().isPresent()) {
            return NewDirectory.build(to.path().get(), partial -> Restorer.restore(replica, replica.newest(), partial));
        }
        return borrow(scratch -> Restorer.restore(replica, replica.newest(), scratch), db -> db.backup(to.options()));
    }

    /** Lends the state at a moment to work that copies it. */
    long lend(Moment at, ToLongFunction<Snapshot> work) {
        ReplicaReader replica = read();
        Instant time = at.time();
        requireReadable(
                replica, time != null ? !time.isAfter(replica.newestTime()) : at.number() <= replica.newestCommit());
        Consumer<Path> restore = time != null
                ? scratch -> Restorer.restore(replica, replica.serving(time), scratch)
                : scratch -> Restorer.restoreFor(replica, at.number(), scratch);
        return borrow(restore, db -> {
            try (Snapshot past = at.snapshot(db)) {
                return work.applyAsLong(past);
            } catch (HistoryUnavailableException e) {
                throw new LarchException("The replica " + objects.url() + " does not hold the state of "
                        + (time != null ? time : "commit " + at.number()) + ". 'larch verify' lists what it holds.");
            }
        });
    }

    /** Reads every object, and then restores the newest state and verifies that. */
    ReplicaCheck.Findings verify() {
        for (int attempt = 1; ; attempt++) {
            ReplicaReader replica = read();
            ReplicaCheck.Findings found = ReplicaCheck.of(replica);
            if (found.problems().isEmpty()) {
                List<String> problems =
                        borrow(scratch -> Restorer.restore(replica, replica.newest(), scratch), LarchDatabase::verify);
                return new ReplicaCheck.Findings(found.spans(), problems, false);
            } else if (!found.outdated() || attempt == CHECKS) {
                return found;
            }
        }
    }

    private ReplicaReader read() {
        return new ReplicaReader(
                objects, JournalReading.of(objects), context.location(".").credentials());
    }

    private void requireReadable(ReplicaReader replica, boolean beforeAnyDamage) {
        if (replica.damage() != null && !beforeAnyDamage) {
            throw new DamagedDatabaseException(
                    objects.url() + ", after commit " + replica.newestCommit(),
                    "its journal cannot be read on, as 'larch verify' shows. --at " + replica.newestCommit()
                            + " restores the state before that");
        }
    }

    private <T> T borrow(Consumer<Path> restore, Function<LarchDatabase, T> work) {
        return NewDirectory.scratch(scratch -> {
            restore.accept(scratch);
            try (LarchDatabase db = context.location(scratch.toString()).read()) {
                return work.apply(db);
            }
        });
    }
}
