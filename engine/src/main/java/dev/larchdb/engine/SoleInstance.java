package dev.larchdb.engine;

import dev.larchdb.engine.error.StorageException;
import dev.larchdb.engine.internal.log.Checkpoint;
import dev.larchdb.engine.internal.storage.Storage;
import dev.larchdb.engine.internal.tree.PageMarker;

/** An engine that has its storage to itself. */
record SoleInstance(Storage storage) implements Membership {
    @Override
    public void catchUp() {
        throw new StorageException("The log has commits that this database has not seen. Close it and open it again.");
    }

    @Override
    public void requireSweepable(Version head) {
        // Only an error between an append and its publishing leaves the log ahead.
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
