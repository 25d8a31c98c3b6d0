package dev.larchdb.engine.internal.upkeep;

import dev.larchdb.engine.error.DiskFullException;
import dev.larchdb.engine.internal.health.Alarm;
import dev.larchdb.engine.internal.health.Troubles;

/**
 * Has writers wait for checkpoints and compaction, or do them, when those fall behind. That keeps the heap and the
 * directory bounded under any load.
 */
public final class BackPressure {
    private final DiskReserve reserve;
    private final Checkpointer checkpointer;
    private final Compactor compactor;
    private final Alarm behind;

    public BackPressure(DiskReserve reserve, Checkpointer checkpointer, Compactor compactor, Troubles troubles) {
        this.reserve = reserve;
        this.checkpointer = checkpointer;
        this.compactor = compactor;
        behind = troubles.alarm("Writes are refused until a checkpoint or compaction that keeps failing succeeds.");
    }

    /** Holds up a writer while checkpoints or compaction are far behind. */
    public void keepPace(boolean grows) {
        try {
            if (!reserve.keepCovered()) {
                checkpointer.checkpoint(false);
            }
            if (checkpointer.isPast(2) || compactor.isPast(2)) {
                checkpointer.checkpointIfPast(2);
                compactor.compactIfPast(2);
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

    /** Does what the next writer would have to, if the last one failed at it. */
    public void tryAgain() {
        if (behind.isRaised()) {
            keepPace(false);
        }
    }
}
