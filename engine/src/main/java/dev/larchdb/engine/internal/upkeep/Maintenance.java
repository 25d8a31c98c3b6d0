package dev.larchdb.engine.internal.upkeep;

import dev.larchdb.engine.internal.commit.Proposal;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.storage.jdbc.Lease;
import java.time.Duration;

/** Decides when to checkpoint and to compact, and has that done in the background. */
public final class Maintenance {
    private static final Duration IDLE_CHECKPOINT = Duration.ofMinutes(1);

    private final Storage storage;
    private final Custody custody;
    private final DiskReserve reserve;
    private final Checkpointer checkpointer;
    private final Compactor compactor;
    private final FullDisk fullDisk;
    private final Chores.Chore checkpoint;
    private final Chores.Chore compaction;

    public Maintenance(
            Chores chores,
            Storage storage,
            Custody custody,
            DiskReserve reserve,
            Checkpointer checkpointer,
            Compactor compactor,
            FullDisk fullDisk) {
        this.storage = storage;
        this.custody = custody;
        this.reserve = reserve;
        this.checkpointer = checkpointer;
        this.compactor = compactor;
        this.fullDisk = fullDisk;
        checkpoint = chores.onRequest("A checkpoint", this::checkpoint);
        compaction = chores.onRequest("A compaction", this::compact);
    }

    public void afterCommit(Proposal.Growth growth) {
        if (growth == Proposal.Growth.DELETES) {
            fullDisk.afterDelete();
        }
        if (checkpointer.isPast(1)) {
            checkpoint.request();
        }
    }

    /** Asks for whatever is due. */
    public void tick() {
        reserve.start();
        boolean idle = isIdle();
        if (fullDisk.persists()) {
            if (idle || fullDisk.isWorthTrying()) {
                compaction.request();
            }
        } else if (storage.trouble() == null) {
            if (idle || checkpointer.isPast(1)) {
                checkpoint.request();
            }
            if (compactor.isDue()) {
                compaction.request();
            }
        }
    }

    private boolean isIdle() {
        return checkpointer.age().compareTo(IDLE_CHECKPOINT) > 0;
    }

    private void checkpoint() {
        if (!custody.takeTurn(Lease.Task.CHECKPOINT)) {
            return;
        }
        if (isIdle()) {
            checkpointer.checkpoint(false);
        } else {
            checkpointer.checkpointIfPast(1);
        }
        if (compactor.isDue()) {
            compaction.request();
        }
    }

    private void compact() {
        if (fullDisk.persists()) {
            fullDisk.makeRoom();
        } else if (compactor.isDue() && custody.takeTurn(Lease.Task.SWEEP)) {
            compactor.compact(false);
        }
    }
}
