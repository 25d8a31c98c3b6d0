package dev.larchdb.engine;

import dev.larchdb.engine.Chores.Chore;
import dev.larchdb.engine.Proposal.Growth;
import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.error.FailedSyncException;
import dev.larchdb.engine.internal.health.Alarm;
import dev.larchdb.engine.internal.storage.jdbc.Lease.Task;
import java.lang.System.Logger.Level;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * Decides when to flush, checkpoint and compact, and runs those on background threads.
 *
 * <p>When that work falls behind, writers wait for it or do it themselves, which keeps the heap and the directory
 * bounded under any load.
 */
final class Maintenance {
    private static final Duration IDLE_CHECKPOINT = Duration.ofMinutes(1);
    private static final Duration TICK = Duration.ofSeconds(1);

    private final Engine engine;
    private final Chores chores;
    private final Chore checkpoint;
    private final Chore compaction;
    private final Chore repair;
    private final Alarm behind;
    private long flushed;

    Maintenance(Engine engine) {
        this.engine = engine;
        chores = new Chores(Engine.LOG, engine::run);
        checkpoint = chores.onRequest("A checkpoint", this::checkpoint);
        compaction = chores.onRequest("A compaction", this::compact);
        repair = chores.onRequest("An attempt to take writes again", this::repair);
        behind = engine.troubles.alarm(
                "Writes are refused until a checkpoint or compaction that keeps failing succeeds.");
    }

    void start() {
        chores.start();
        chores.every("A look at what is due", TICK, this::tick);
        if (engine.options.durability() == Durability.ASYNC && !engine.options.readOnly()) {
            flushed = engine.head.get().number();
            chores.every("A flush of the log", engine.options.flushInterval(), this::flush);
        }
    }

    /** Runs further work again and again, on a thread that is added for it. */
    void repeat(String name, Duration pause, Runnable work) {
        chores.repeat(name, pause, work);
    }

    void stop() {
        chores.stop();
    }

    /** Runs a reader's long task on a thread of its own. */
    CompletableFuture<Void> submit(Runnable task) {
        return CompletableFuture.runAsync(task, work -> {
            Thread thread = new Thread(work, "larch-preload");
            thread.setDaemon(true);
            thread.start();
        });
    }

    /** Holds up a writer while checkpoints or compaction are far behind. */
    void keepPace(boolean grows) {
        try {
            engine.fullDisk.keepCovered();
            if (engine.checkpointer.isPast(2) || engine.compactor.isPast(2)) {
                engine.checkpointer.checkpointIfPast(2);
                engine.compactor.compactIfPast(2);
            }
            behind.clear();
        } catch (DiskFullException e) {
            // Storage tells of this one, and of its end.
            behind.clear();
            if (grows) {
                throw e;
            }
        } catch (RuntimeException | Error e) {
            behind.raise(e);
            throw e;
        }
    }

    void afterCommit(Growth growth) {
        if (growth == Growth.DELETES) {
            engine.fullDisk.afterDelete();
        }
        if (engine.checkpointer.isPast(1)) {
            checkpoint.request();
        }
    }

    private void tick() {
        for (Pin pin : engine.pins.open()) {
            if (!pin.reported && pin.age().compareTo(engine.options.longSnapshotWarning()) >= 0) {
                pin.reported = true;
                Engine.LOG.log(
                        Level.WARNING,
                        "A snapshot or transaction at commit " + pin.version.number() + ", opened by thread '"
                                + pin.opener.getName() + "', has been open for "
                                + pin.age().toSeconds()
                                + " s. The room of what has changed since cannot be freed until it is closed.");
            }
        }
        if (engine.options.readOnly() || engine.isClosing()) {
            return;
        }
        RuntimeException trouble = engine.troubles.first();
        if (trouble instanceof FailedSyncException) {
            return;
        }
        if ((trouble != null && !(trouble instanceof DiskFullException)) || engine.committer.mayBeBehind()) {
            repair.request();
        }
        engine.fullDisk.startReserve();
        boolean idle = engine.checkpointer.age().compareTo(IDLE_CHECKPOINT) > 0;
        if (engine.fullDisk.persists()) {
            if (idle || engine.fullDisk.isWorthTrying()) {
                compaction.request();
            }
        } else if (engine.storage.trouble() == null) {
            if (idle || engine.checkpointer.isPast(1)) {
                checkpoint.request();
            }
            if (engine.compactor.isDue()) {
                compaction.request();
            }
        }
    }

    /** Does what a commit would have to, as a database that is down may be sent none. */
    private void repair() {
        engine.storage.mend();
        engine.committer.catchUpIfBehind();
        if (behind.isRaised()) {
            keepPace(false);
        }
    }

    private void checkpoint() {
        if (!engine.membership.takeTurn(Task.CHECKPOINT)) {
            return;
        }
        if (engine.checkpointer.age().compareTo(IDLE_CHECKPOINT) > 0) {
            engine.checkpointer.checkpoint(false);
        } else {
            engine.checkpointer.checkpointIfPast(1);
        }
        if (engine.compactor.isDue()) {
            compaction.request();
        }
    }

    private void compact() {
        if (engine.fullDisk.persists()) {
            engine.fullDisk.makeRoom();
        } else if (engine.compactor.isDue() && engine.membership.takeTurn(Task.SWEEP)) {
            engine.compactor.compact(false);
        }
    }

    private void flush() {
        long head = engine.head.get().number();
        if (head != flushed) {
            long start = System.nanoTime();
            engine.storage.syncLog();
            engine.meters.synced(start);
            flushed = head;
        }
    }
}
