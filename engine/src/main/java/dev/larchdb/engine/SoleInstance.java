package dev.larchdb.engine;

import dev.larchdb.engine.internal.health.Alarm;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.tree.PageMarker;

/**
 * An engine that has its storage to itself. Only a failure between an append and its publishing leaves the log ahead.
 *
 * @param replay brings the head up to the end of the log
 * @param behind is raised while that fails
 */
record SoleInstance(Storage storage, Runnable replay, Alarm behind) implements Membership {
    @Override
    public void catchUp() {
        try {
            // No reader may see a commit that a power loss could take back.
            storage.syncLog();
            replay.run();
            behind.clear();
        } catch (RuntimeException | Error e) {
            behind.raise(e);
            throw e;
        }
    }

    @Override
    public void requireSweepable(Version head) {
        if (storage.lastCommit() > head.number()) {
            catchUp();
        }
    }

    @Override
    public boolean publish(Checkpoint checkpoint) {
        storage.publish(checkpoint.encode());
        return true;
    }

    @Override
    public void prune(long before) {
        if (storage.firstCommit() < before) {
            storage.prune(before);
        }
    }

    @Override
    public long sweep(PageMarker marker, long below, boolean thorough) {
        storage.sweep(marker.marked(), below, thorough);
        return 0;
    }
}
